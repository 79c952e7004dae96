// The builder works without this script, with a page load for each click. This adds live validation and drag and drop.

const checkDelayMs = 600;
const timeoutMs = 30_000;
const builder = () => document.getElementById("builder");
const announcer = Object.assign(document.createElement("p"), { className: "unseen", role: "status" });
document.body.append(announcer);

/** Counts edits and operations, so that a response for an outdated draft can be detected. */
let edits = 0;
let checkTimer;
let mayBeLoggedOut = false;
let isLeaving = false;
let lastTemplate;
let dragged;

async function load(url, init) {
  const response = await fetch(url, { ...init, signal: AbortSignal.timeout(timeoutMs) });
  return { response, page: new DOMParser().parseFromString(await response.text(), "text/html") };
}

async function send(op) {
  const form = builder();
  if (mayBeLoggedOut) {
    // If the admin logged in again in another tab, the CSRF token has changed.
    const token = (await load(form.action)).page.querySelector("[name=csrf]")?.value;
    if (token) form.elements.csrf.value = token;
  }
  const body = new URLSearchParams(new FormData(form));
  body.set("op", op);
  const result = await load(form.action, { method: "POST", body });
  mayBeLoggedOut = !result.page.getElementById("builder");
  return result;
}

async function runOperation(op) {
  if (builder().ariaBusy) return;
  clearTimeout(checkTimer);
  builder().ariaBusy = "true";
  // Disable the form during a save, which would lose new input. Other operations are resent if the draft changes.
  builder().inert = /^(save|copy|overwrite)/.test(op);
  try {
    let result;
    let sentAt;
    do {
      sentAt = ++edits;
      result = await send(op);
    } while (sentAt !== edits);
    if (mayBeLoggedOut) showFailure(result.page.querySelector("[role=alert]")?.textContent ?? "That didn't work.");
    else show(result);
  } catch {
    showFailure("The dashboard didn't respond.");
  } finally {
    Object.assign(builder(), { ariaBusy: null, inert: false });
  }
}

function show({ response, page }) {
  const focused = document.activeElement.id;
  document.querySelector("main").replaceWith(page.querySelector("main"));
  document.title = page.title;
  if (response.redirected) history.replaceState(null, "", response.url);
  const banner = document.querySelector("main > .notice");
  announcer.textContent = builder().dataset.said ?? banner?.textContent ?? "";
  if (banner) reveal(banner);
  else focusOn(builder().dataset.focus ?? focused);
}

function focusOn(id) {
  const target = document.getElementById(id);
  const field = target?.matches(".block, fieldset") && target.querySelector(".field :is(input, select, textarea)");
  (field || target)?.focus({ preventScroll: true });
  target?.scrollIntoView({ block: "nearest" });
}

function reveal(banner) {
  banner.tabIndex = -1;
  banner.focus();
}

function showFailure(reason) {
  const banner = Object.assign(document.createElement("div"), { className: "notice bad", role: "alert" });
  banner.textContent = `${reason.trim()} Your work is still here. If you need to log in, do so in another tab.`;
  document.querySelector("main > .notice")?.remove();
  builder().before(banner);
  reveal(banner);
}

/** Updates only the validation messages, without touching the fields that the admin is typing in. */
async function check() {
  if (builder().ariaBusy) return;
  const sentAt = edits;
  const result = await send("check").catch(() => undefined);
  if (!result?.response.ok || sentAt !== edits) return;
  for (const fresh of result.page.querySelectorAll("[data-live]")) {
    const old = document.getElementById(fresh.id);
    if (old && !old.isEqualNode(fresh)) old.replaceWith(fresh);
  }
  for (const fresh of result.page.querySelectorAll("#builder :is(.field > [name], fieldset)")) {
    const control = document.getElementById(fresh.id);
    if (!control) continue;
    for (const name of ["aria-invalid", "aria-describedby"]) {
      if (fresh.hasAttribute(name)) control.setAttribute(name, fresh.getAttribute(name));
      else control.removeAttribute(name);
    }
    document.getElementById(`${fresh.id}-problem`)?.remove();
    const problem = result.page.getElementById(`${fresh.id}-problem`);
    if (problem) (control.querySelector(".chips") ?? control).after(problem);
  }
}

function on(type, selector, handle, options) {
  const listener = (event) => {
    const target = event.target.closest?.(selector);
    if (target) handle(event, target);
  };
  document.addEventListener(type, listener, options);
}

on(
  "submit",
  "#builder",
  (event) => {
    event.preventDefault();
    const { value, ariaDisabled } = event.submitter;
    if (!ariaDisabled) runOperation(value === "check" && document.activeElement.closest(".trial") ? "try" : value);
  },
  { capture: true },
);

on("input", "#builder", ({ target }, form) => {
  edits++;
  if (target.closest(".trial, .adder")) return;
  form.dataset.edited = "";
  clearTimeout(checkTimer);
  checkTimer = setTimeout(check, checkDelayMs);
});

on("focusin", "[data-template]", (_event, field) => {
  lastTemplate = field.id;
});

on("click", "[data-variable]", (_event, chip) => {
  const field = document.getElementById(lastTemplate) ?? [...document.querySelectorAll("[data-template]")].at(-1);
  if (!field) return;
  field.setRangeText(chip.dataset.variable, field.selectionStart, field.selectionEnd, "end");
  field.focus();
  field.dispatchEvent(new Event("input", { bubbles: true }));
});

on("click", "a[data-discard]", () => {
  isLeaving = true;
});
on("submit", "[data-discard]", (event) => {
  isLeaving = !event.defaultPrevented;
});
addEventListener("beforeunload", (event) => {
  if (!isLeaving && "edited" in builder().dataset) event.preventDefault();
});

on("dragstart", "[draggable=true]", (event, handle) => {
  const source = handle.closest("[data-home]");
  dragged = { source, op: source.value || `move ${source.id}` };
  event.dataTransfer.setData("text/plain", "");
  if (source !== handle) event.dataTransfer.setDragImage(source, 24, 24);
});

/** Finds the list under the pointer that accepts the dragged block, and the position in that list. */
function dropPlace({ target, clientY }) {
  const list = target.closest("[data-list]") ?? target.closest(".stage")?.querySelector("[data-list]");
  if (!dragged || !list?.dataset.list.startsWith(dragged.source.dataset.home)) return undefined;
  if (dragged.source.contains(list)) return undefined;
  const blocks = [...list.querySelectorAll(":scope > .block")];
  const above = blocks.filter((block) => {
    const { top, height } = block.getBoundingClientRect();
    return top + height / 2 < clientY;
  });
  return { list, index: above.length, next: blocks[above.length] };
}

function markDrop(place) {
  document.querySelector("[data-drop]")?.removeAttribute("data-drop");
  (place?.next ?? place?.list)?.setAttribute("data-drop", "");
}

on("dragover", "#builder", (event) => {
  const place = dropPlace(event);
  markDrop(place);
  if (place) event.preventDefault();
});
on("drop", "#builder", (event) => {
  const place = dropPlace(event);
  if (!place) return;
  event.preventDefault();
  runOperation(`${dragged.op} ${place.list.dataset.list} ${place.index}`);
});
on("dragend", "#builder", () => {
  dragged = undefined;
  markDrop(undefined);
});
