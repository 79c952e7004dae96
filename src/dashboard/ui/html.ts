import { html as honoHtml, raw } from "hono/html";
import type { IconNode } from "./icons.ts";

/**
 * Builds markup, and escapes every value that isn't already `Html`. Arrays are joined, and `false` renders nothing.
 *
 * @example
 * html`<ul>${polls.map(({ title }) => html`<li>${title}</li>`)}</ul>`;
 */
export const html: typeof honoHtml = honoHtml;

/** Safe markup. Any other value interpolated into `html` is escaped, and promises are awaited. */
export type Html = ReturnType<typeof html>;

/** HTML attributes, by name. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Omits attributes that are `false` or `undefined`. The names are not escaped, so they must never come from a user. */
export function attributes(all: Attributes): Html {
  const given = Object.entries(all).filter(([, value]) => value !== false && value !== undefined);
  return html`${given.map(([name, value]) => html` ${raw(name)}="${value === true ? "" : value}"`)}`;
}

/** Renders text in backticks as code. Use it for descriptions and hints, which contain no other markdown. */
export function withInlineCode(text: string): Html {
  const parts = text.split(/`([^`]+)`/);
  return html`${parts.map((part, index) => (index % 2 === 1 ? html`<code>${part}</code>` : part))}`;
}

/** Draws an icon as inline SVG. */
export function icon(shapes: IconNode): Html {
  const drawn = shapes.map(([tag, all]) => html`<${raw(tag)}${attributes(all)} />`);
  return html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true">${drawn}</svg>`;
}
