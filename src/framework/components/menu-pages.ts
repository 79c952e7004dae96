import type { APIButtonComponent } from "discord-api-types/v10";
import * as z from "zod";
import type { MemberContext } from "../context.ts";
import type { Translate } from "../services/translate.ts";
import type { Button, ButtonAppearance } from "./button.ts";
import { type Row, row } from "./component.ts";

/** Discord's limit on the options in a select menu, and on the fields in an embed. */
const menuSize = 25;

/** The state schema for the page button that `buildMenuPage` takes. */
export const pageState = z.object({ page: z.int().min(0).default(0) });

/** Splits a list into pages that each fit in one select menu. An empty list gives one empty page. */
export function splitIntoMenuPages<Item>(items: readonly Item[]): Item[][] {
  const length = Math.max(1, Math.ceil(items.length / menuSize));
  return Array.from({ length }, (_, page) => items.slice(page * menuSize, (page + 1) * menuSize));
}

/** Returns the zero-based page that contains the item at `index`. A negative index gives the first page. */
export function findMenuPage(index: number): number {
  return Math.floor(Math.max(0, index) / menuSize);
}

/** Returns the items on one page of a select menu, and a row of Previous and Next buttons if there are more pages. */
export function buildMenuPage<Item>(
  ctx: MemberContext,
  items: readonly Item[],
  requestedPage: number,
  pageButton: Button<typeof pageState>,
): { shown: Item[]; rows: Row[] } {
  const pages = splitIntoMenuPages(items);
  const page = Math.min(requestedPage, pages.length - 1);
  const buttons = buildPageButtons(ctx.t, page, pages.length, (to, appearance) =>
    pageButton.view(ctx, { page: to }, appearance),
  );
  return { shown: pages[page] ?? [], rows: pages.length > 1 ? [buttons] : [] };
}

export function buildPageButtons(
  t: Translate,
  page: number,
  pages: number,
  view: (page: number, appearance: ButtonAppearance) => APIButtonComponent,
): Row {
  return row(
    view(page - 1, { label: t("Previous"), disabled: page === 0 }),
    view(page + 1, { label: t("Next"), disabled: page + 1 >= pages }),
  );
}
