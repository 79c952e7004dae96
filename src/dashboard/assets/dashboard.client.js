// Every page works without this script. It only guards against accidental clicks and lost edits.

const edited = new Set();

document.addEventListener("input", ({ target }) => {
  if (target.form?.matches("[data-draft]")) edited.add(target.form);
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (form.ariaBusy || (question && !confirm(question))) event.preventDefault();
  if (event.defaultPrevented) return;
  edited.delete(form);
  // Prevents a double submit. It resets after a while, because the visitor may choose to stay on the page.
  form.ariaBusy = "true";
  setTimeout(() => form.removeAttribute("aria-busy"), 3000);
});

addEventListener("beforeunload", (event) => {
  if (edited.size > 0) event.preventDefault();
});

document.querySelector(".field:has(.problem) :is(input, select, textarea)")?.focus();
