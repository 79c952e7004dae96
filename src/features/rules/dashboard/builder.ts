import {
  attributes,
  button,
  checkbox,
  form,
  type Html,
  hidden,
  html,
  icon,
  icons,
  markdown,
  notice,
  textField,
  type View,
} from "edgewise/dashboard";
import { isDraft } from "../blocks/index.ts";
import { listBlocks } from "../format.ts";
import { filterErrors, type Problem } from "../problems.ts";
import { operation, renderCanvas, renderLibrary } from "./canvas.ts";
import { renderConflict } from "./conflict.ts";
import { renderFieldError } from "./fields.ts";
import { dryRunPanel, runsPanel, variablesPanel } from "./panels.ts";
import type { BuilderState } from "./state.ts";

export const parent = { label: "Automation rules", path: "/rules" };

export async function renderBuilder(fullState: BuilderState): Promise<View> {
  const state = {
    ...fullState,
    problems: fullState.problems.filter((problem) => fullState.isStrict || !isUnfilled(fullState, problem)),
  };
  const { ctx, rule, base, current, isEdited, isStrict, focus, announcement } = state;
  const name = { id: "name", name: "name", label: "Rule name", problem: renderFieldError(state, "", "name") };
  const general = filterErrors(state.problems).filter(({ path, field }) => path === "" && field === undefined);
  const body = html`
    ${base && hidden("revision", String(base.revision))}${isStrict && hidden("strict", "yes")}
    <button hidden${attributes(operation("check"))}>Check</button>
    <div class="notes" id="conflict" tabindex="-1" data-live>
      ${renderConflict(state)}${general.map(({ message }) => notice("bad", markdown(ctx, message)))}
    </div>
    <div class="card naming">
      ${textField(name, rule.name, { autocomplete: "off", placeholder: "Describe what the rule does" })}
      ${checkbox({ id: "enabled", name: "enabled", label: "Enabled" }, rule.enabled)}
    </div>
    ${renderCanvas(state)}${renderLibrary(state)}
    <div class="panels">${dryRunPanel(state)}${runsPanel(state)}${variablesPanel(state)}</div>
    <div class="savebar">
      <p id="state" data-live>${renderSaveState(state)}</p>
      ${button("Save rule", "primary", operation("save", { id: "save" }))}
    </div>`;
  const marks = {
    id: "builder",
    novalidate: true,
    "data-edited": isEdited,
    "data-focus": focus,
    "data-said": announcement,
  };
  const author = current && (await ctx.directory.userName(current.authorId));
  return {
    title: current?.rule.name ?? "New rule",
    lead: author
      ? `This rule runs with the permissions of ${author}, who last saved it.`
      : "This rule will run with your permissions.",
    parent,
    actions: current && renderActions(state, current),
    body: form(ctx, `/rules/${base?.id ?? "new"}`, body, marks),
    assets: ["rules.css", "rules.js"],
    wide: true,
  };
}

function renderActions({ ctx }: BuilderState, { id, revision, rule }: NonNullable<BuilderState["current"]>): Html {
  const remove = html`${hidden("revision", String(revision))}${button(html`${icon(icons.Trash2)}Delete`, "danger")}`;
  const asking = { "data-confirm": `Permanently delete “${rule.name}”?`, "data-discard": true };
  return html`<a class="button" href="${ctx.href(`/rules/${id}/export`)}" download>${icon(icons.Download)}Export</a>
    ${form(ctx, `/rules/${id}/delete`, remove, asking)}`;
}

function isUnfilled({ rule }: BuilderState, { path, field }: Problem): boolean {
  if (path === "") return field === "name" && rule.name === "";
  const instance = new Map(listBlocks(rule)).get(path);
  return field === undefined ? instance?.filters?.length === 0 : instance?.[field] === undefined;
}

function renderSaveState({ rule, problems, isEdited, base }: BuilderState): Html {
  const { length } = filterErrors(problems);
  if (length > 0) return html`<span class="problem">${length} ${length === 1 ? "problem" : "problems"} to fix</span>`;
  const saved = isEdited || !base ? "Not saved yet." : "Saved.";
  return html`${saved} ${isDraft(rule) && "The rule won't run until it has a trigger and an action."}`;
}
