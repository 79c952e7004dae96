import type { Choice } from "../directory.ts";
import type { AdminContext } from "../page.ts";
import { type Attributes, attributes, type Html, html } from "./html.ts";

export function csrfField(token: string): Html {
  return hidden("csrf", token);
}

export function hidden(name: string, value: string): Html {
  return html`<input type="hidden" name="${name}" value="${value}">`;
}

/**
 * Posts to one of this server's pages. `data-confirm` asks for confirmation, and `data-draft` warns about unsaved
 * edits.
 */
export function form(ctx: AdminContext, path: string, body: Html, more: Attributes = {}): Html {
  return html`<form method="post" action="${ctx.href(path)}"${attributes(more)}>${csrfField(ctx.csrf)}${body}</form>`;
}

export function button(label: Html | string, look?: "primary" | "danger" | "quiet", more: Attributes = {}): Html {
  return html`<button class="button ${look}"${attributes(more)}>${label}</button>`;
}

/** Submits the desired state as `on` instead of toggling, so that an outdated page still does what it shows. */
export function switchButton(label: string, on: boolean): Html {
  const look = { "aria-checked": String(on), "aria-label": label, title: on ? "Turn off" : "Turn on" };
  return html`${hidden("on", String(!on))}<button class="switch" role="switch"${attributes(look)}></button>`;
}

/** Adds choices for deleted or unknown IDs. Otherwise saving the form would silently drop them. */
export function withUnknown(known: readonly Choice[], picks: readonly string[]): Choice[] {
  const unknown = picks.filter((pick) => !known.some(({ value }) => value === pick));
  return [...unknown.map((value) => ({ value, label: `Deleted or hidden (${value})` })), ...known];
}

/** The dashboard has no user picker, so users are entered as IDs or mentions. */
export function userIdsIn(typed: string): string[] {
  return typed.split(/[\s,<@!>]+/).filter(Boolean);
}

export interface FieldLook {
  /** Unique on the page. */
  readonly id: string;
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  readonly problem?: Html | string;
}

export function textField(look: FieldLook, value: string, more: Attributes = {}): Html {
  return labelled(look, html`<input${attributes({ type: "text", ...wiring(look), value, ...more })}>`);
}

export function textArea(look: FieldLook, value: string, more: Attributes = {}): Html {
  // HTML parsers drop the first line break after the opening tag.
  return labelled(look, html`<textarea${attributes({ rows: 4, ...wiring(look), ...more })}>\n${value}</textarea>`);
}

export function selectField(look: FieldLook, choices: readonly Choice[], chosen: string, more: Attributes = {}): Html {
  const options = choices.map(
    ({ value, label }) => html`<option${attributes({ value, selected: value === chosen })}>${label}</option>`,
  );
  return labelled(look, html`<select${attributes({ ...wiring(look), ...more })}>${options}</select>`);
}

export function checkbox(look: FieldLook, checked: boolean): Html {
  return html`<div class="field check">
    <input type="checkbox"${attributes({ ...wiring(look), checked })}>
    <label for="${look.id}">${look.label}</label>${notesOf(look)}
  </div>`;
}

export function checkboxGroup(look: FieldLook, choices: readonly Choice[], chosen: readonly string[]): Html {
  const boxes = choices.map(({ value, label }) => {
    const box = attributes({ name: look.name, value, checked: chosen.includes(value) });
    return html`<label class="chip"><input type="checkbox"${box}>${label}</label>`;
  });
  return html`<fieldset class="field"${attributes({ ...wiring(look), name: undefined, "aria-invalid": undefined })}>
    <legend>${look.label}</legend>
    <div class="chips">${boxes.length > 0 ? boxes : html`<span class="muted">There are none to choose.</span>`}</div>
    ${notesOf(look)}
  </fieldset>`;
}

function labelled(look: FieldLook, control: Html): Html {
  return html`<div class="field"><label for="${look.id}">${look.label}</label>${control}${notesOf(look)}</div>`;
}

function wiring({ id, name, hint, problem }: FieldLook): Attributes {
  const notes = [problem && `${id}-problem`, hint && `${id}-hint`].filter(Boolean).join(" ");
  return { id, name, "aria-describedby": notes || undefined, "aria-invalid": problem ? "true" : undefined };
}

function notesOf({ id, hint, problem }: FieldLook): Html {
  return html`${problem && html`<p class="problem" id="${id}-problem">${problem}</p>`}
    ${hint && html`<p class="hint" id="${id}-hint">${hint}</p>`}`;
}
