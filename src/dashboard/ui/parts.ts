import { type Html, html, icon } from "./html.ts";
import { ChevronLeft, ChevronRight, CircleAlert, CircleCheck, type IconNode, TriangleAlert } from "./icons.ts";

/** The color of a notice or badge. */
export type Tone = "good" | "caution" | "bad";

const toneIcons: Readonly<Record<Tone, IconNode>> = { good: CircleCheck, caution: TriangleAlert, bad: CircleAlert };

/** A colored message box. */
export function notice(tone: Tone, content: Html | string): Html {
  return html`<div class="notice ${tone}" role="${tone === "bad" ? "alert" : "status"}">
    ${icon(toneIcons[tone])}<p>${content}</p>
  </div>`;
}

/** A small label for a status. */
export function badge(label: string, tone?: Tone): Html {
  return html`<span class="badge ${tone}">${label}</span>`;
}

interface CardHeading {
  readonly title: string;
  readonly lead?: string;
  readonly actions?: Html;
}

/** A box with a heading. */
export function card({ title, lead, actions }: CardHeading, body: Html): Html {
  return html`<section class="card">
    <header><div><h2>${title}</h2>${lead && html`<p class="muted">${lead}</p>`}</div>${actions}</header>
    ${body}
  </section>`;
}

/** What to show in place of a list that has no entries. */
export function emptyState(shapes: IconNode, title: string, advice: Html | string): Html {
  return html`<div class="card">
    <div class="empty">${icon(shapes)}<strong>${title}</strong><p class="muted">${advice}</p></div>
  </div>`;
}

export function avatar(name: string): Html {
  return html`<span class="avatar" aria-hidden="true">${[...name][0]?.toUpperCase()}</span>`;
}

/** On a phone, each row becomes a block with labeled cells. Use an empty heading for a column of buttons. */
export function table(columns: readonly string[], rows: readonly (readonly (Html | string)[])[], empty: Html): Html {
  if (rows.length === 0) return empty;
  const headings = columns.map(
    (column) => html`<th scope="col">${column || html`<span class="unseen">Actions</span>`}</th>`,
  );
  const renderCells = (row: (typeof rows)[number]): Html[] =>
    row.map((cell, index) => html`<td data-label="${columns[index]}"><div>${cell}</div></td>`);
  return html`<div class="card flush"><table>
    <thead><tr>${headings}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${renderCells(row)}</tr>`)}</tbody>
  </table></div>`;
}

const pageSize = 25;
const maxPage = 100_000;

/** Returns the rows to fetch for the `page` in the URL. Use it with `pagination`. */
export function parsePageRange(query: URLSearchParams): { offset: number; limit: number } {
  const page = Math.min(Math.max(Math.trunc(Number(query.get("page"))) || 1, 1), maxPage);
  return { offset: (page - 1) * pageSize, limit: pageSize };
}

/** Links to the previous and next pages of a list. It is empty if the list fits on one page. */
export function pagination(url: string, query: URLSearchParams, total: number): Html {
  if (total <= pageSize) return html``;
  const { offset } = parsePageRange(query);
  const link = (step: number, label: Html): Html => {
    const target = new URLSearchParams(query);
    target.set("page", String(offset / pageSize + 1 + step));
    return html`<a class="button" href="${url}?${target}">${label}</a>`;
  };
  return html`<nav class="pagination" aria-label="Pages">
    <span class="muted">${offset + 1}–${Math.min(offset + pageSize, total)} of ${total}</span>
    ${offset > 0 && link(-1, html`${icon(ChevronLeft)}Previous`)}
    ${offset + pageSize < total && link(1, html`Next${icon(ChevronRight)}`)}
  </nav>`;
}
