import type { Choice } from "../directory.ts";
import type { AdminContext } from "../page.ts";
import { type Attributes, attributes, type Html, html, withInlineCode } from "./html.ts";

export function csrfField(token: string): Html {
  return hidden("csrf", token);
}

/** A value that is submitted with the form but isn't shown. */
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

/** A button that submits its form. */
export function button(label: Html | string, props?: "primary" | "danger" | "quiet", more: Attributes = {}): Html {
  return html`<button class="button ${props}"${attributes(more)}>${label}</button>`;
}

/** Submits the desired state as `on` instead of toggling, so that an outdated page still does what it shows. */
export function switchButton(label: string, on: boolean): Html {
  const props = { "aria-checked": String(on), "aria-label": label, title: on ? "Turn off" : "Turn on" };
  return html`${hidden("on", String(!on))}<button class="switch" role="switch"${attributes(props)}></button>`;
}

/** Adds choices for deleted or unknown IDs. Otherwise saving the form would silently drop them. */
export function withUnknown(known: readonly Choice[], picks: readonly string[]): Choice[] {
  const unknown = picks.filter((pick) => !known.some(({ value }) => value === pick));
  return [...unknown.map((value) => ({ value, label: `Deleted or hidden (${value})` })), ...known];
}

/** The dashboard has no user picker, so users are entered as IDs or mentions. */
export function parseUserIds(text: string): string[] {
  return text.split(/[\s,<@!>]+/).filter(Boolean);
}

/** A field's label and name, and the notes under it. */
export interface FieldProps {
  /** Unique on the page. */
  readonly id: string;
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
  readonly problem?: Html | string;
}

/** A labeled input for one line of text. Set `type` in `more` for a number, date or file. */
export function textField(props: FieldProps, value: string, more: Attributes = {}): Html {
  return labelled(props, html`<input${attributes({ type: "text", ...buildFieldAttributes(props), value, ...more })}>`);
}

/** A labeled input for several lines of text. */
export function textArea(props: FieldProps, value: string, more: Attributes = {}): Html {
  // HTML parsers drop the first line break after the opening tag.
  return labelled(
    props,
    html`<textarea${attributes({ rows: 4, ...buildFieldAttributes(props), ...more })}>\n${value}</textarea>`,
  );
}

/** A labeled dropdown. */
export function selectField(
  props: FieldProps,
  choices: readonly Choice[],
  chosen: string,
  more: Attributes = {},
): Html {
  const options = choices.map(
    ({ value, label }) => html`<option${attributes({ value, selected: value === chosen })}>${label}</option>`,
  );
  return labelled(props, html`<select${attributes({ ...buildFieldAttributes(props), ...more })}>${options}</select>`);
}

/** A labeled checkbox. Its name is in the submitted form only if it is checked. */
export function checkbox(props: FieldProps, checked: boolean): Html {
  return html`<div class="field check">
    <input type="checkbox"${attributes({ ...buildFieldAttributes(props), checked })}>
    <label for="${props.id}">${props.label}</label>${renderNotes(props)}
  </div>`;
}

/** Checkboxes that share a name. Read them with `form.getAll`. */
export function checkboxGroup(props: FieldProps, choices: readonly Choice[], chosen: readonly string[]): Html {
  const boxes = choices.map(({ value, label }) => {
    const box = attributes({ name: props.name, value, checked: chosen.includes(value) });
    return html`<label class="chip"><input type="checkbox"${box}>${label}</label>`;
  });
  return html`<fieldset class="field"${attributes({ ...buildFieldAttributes(props), name: undefined, "aria-invalid": undefined })}>
    <legend>${props.label}</legend>
    <div class="chips">${boxes.length > 0 ? boxes : html`<span class="muted">There's nothing to choose from.</span>`}</div>
    ${renderNotes(props)}
  </fieldset>`;
}

function labelled(props: FieldProps, control: Html): Html {
  return html`<div class="field"><label for="${props.id}">${props.label}</label>${control}${renderNotes(props)}</div>`;
}

function buildFieldAttributes({ id, name, hint, problem }: FieldProps): Attributes {
  const notes = [problem && `${id}-problem`, hint && `${id}-hint`].filter(Boolean).join(" ");
  return { id, name, "aria-describedby": notes || undefined, "aria-invalid": problem ? "true" : undefined };
}

function renderNotes({ id, hint, problem }: FieldProps): Html {
  return html`${problem && html`<p class="problem" id="${id}-problem">${problem}</p>`}
    ${hint && html`<p class="hint" id="${id}-hint">${withInlineCode(hint)}</p>`}`;
}
