// Cloudflare bills for each row that is written or deleted, so messages share rows. A row is a page of lines in order
// of message ID. Storing a message then costs one write, and erasing it costs a small fraction of one.
import type { GuildContext } from "edgewise";
import { localTable } from "edgewise/storage";

export type PagesContext = Pick<GuildContext, "storage" | "localSql">;

/** A message's ID, a space and any text without a line break. Several lines can have the same ID. */
export type Line = string;

export interface Page {
  /** No line of this page has a lower ID, and every line of an earlier page does. */
  readonly key: string;
  readonly lines: readonly Line[];
}

const maxPageLength = 32_000;
export const maxStoreBytes = 25_000_000;

const table = localTable(
  "CREATE TABLE IF NOT EXISTS recent_messages (id INTEGER PRIMARY KEY, bytes INTEGER NOT NULL, lines TEXT NOT NULL)",
);

export function getLineId(line: Line): string {
  return line.slice(0, line.indexOf(" "));
}

/** The page that has this message, or that would have it. */
export function findPage(ctx: PagesContext, id: string): Page {
  return selectPage(ctx, "id <= CAST(? AS INTEGER) ORDER BY id DESC", id) ?? { key: id, lines: [] };
}

/** Reads one page at a time, oldest first, so the caller may wait or change a page in between. */
export function* iteratePages(ctx: PagesContext, { from = "0", containing = "" } = {}): Generator<Page> {
  const selectNext = (operator: ">=" | ">", key: string): Page | undefined =>
    selectPage(ctx, `id ${operator} CAST(? AS INTEGER) AND instr(lines, ?) ORDER BY id`, key, containing);
  for (let page = selectNext(">=", findPage(ctx, from).key); page; page = selectNext(">", page.key)) yield page;
}

/** Replaces the page's lines. If they don't fit, it adds a page, and drops the oldest ones once the store is full. */
export function savePage(ctx: PagesContext, { key }: Page, lines: readonly Line[]): void {
  const sql = table(ctx);
  if (lines.length === 0) return void sql("DELETE FROM recent_messages WHERE id = CAST(? AS INTEGER)", key);
  const pages = splitIntoPages(key, lines);
  for (const page of pages) {
    sql(
      `INSERT INTO recent_messages VALUES (CAST(?1 AS INTEGER), length(CAST(?2 AS BLOB)), ?2)
       ON CONFLICT DO UPDATE SET bytes = excluded.bytes, lines = excluded.lines`,
      page.key,
      page.lines.join("\n"),
    );
  }
  if (pages.length > 1) dropOldestPages(ctx);
}

export function countStoredBytes(ctx: PagesContext): number {
  return table(ctx)<{ bytes: number }>("SELECT total(bytes) AS bytes FROM recent_messages")[0]?.bytes ?? 0;
}

export function deleteAllPages(ctx: PagesContext): void {
  table(ctx)("DELETE FROM recent_messages");
}

function selectPage(ctx: PagesContext, condition: string, ...values: string[]): Page | undefined {
  // A snowflake doesn't fit in a JavaScript number, so it travels as text.
  const query = `SELECT CAST(id AS TEXT) AS key, lines FROM recent_messages WHERE ${condition} LIMIT 1`;
  const [row] = table(ctx)<{ key: string; lines: string }>(query, ...values);
  return row && { key: row.key, lines: row.lines.split("\n") };
}

function splitIntoPages(key: string, lines: readonly Line[]): Page[] {
  let page = { key, lines: [] as Line[], length: 0 };
  const pages = [page];
  let previousId: string | undefined;
  for (const line of lines.toSorted((a, b) => compareIds(getLineId(a), getLineId(b)))) {
    const id = getLineId(line);
    if (page.length > 0 && page.length + line.length > maxPageLength && id !== previousId) {
      page = { key: id, lines: [], length: 0 };
      pages.push(page);
    }
    page.lines.push(line);
    page.length += line.length;
    previousId = id;
  }
  return pages;
}

function compareIds(a: string, b: string): number {
  return a.length - b.length || Number(a > b) - Number(a < b);
}

function dropOldestPages(ctx: PagesContext): void {
  // The newest page will grow until the next check, and a character can take three bytes.
  for (let excess = countStoredBytes(ctx) + 3 * maxPageLength - maxStoreBytes; excess > 0; ) {
    const [dropped] = table(ctx)<{ bytes: number }>(
      "DELETE FROM recent_messages WHERE id = (SELECT min(id) FROM recent_messages) RETURNING bytes",
    );
    excess -= dropped?.bytes ?? excess;
  }
}
