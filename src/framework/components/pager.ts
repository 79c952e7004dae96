import * as z from "zod";
import { clip } from "../../platform/text/clip.ts";
import type { Awaitable, MemberContext } from "../context.ts";
import type { Guards } from "../guards/guards.ts";
import { type Message, update } from "../replies/reply.ts";
import { colors } from "../text/markdown.ts";
import { button } from "./button.ts";
import { type Component, type NoState, noState } from "./component.ts";
import type { StateSchema } from "./custom-id.ts";
import { buildPageButtons } from "./menu-pages.ts";

const maxPageLength = 4000;
/** The room that the lines leave in an embed's description, which holds 4,096 characters. */
const maxNoteLength = 90;

/** The slice of a list that one page shows. */
export interface PageRange {
  readonly offset: number;
  readonly limit: number;
}

interface Page {
  readonly title: string;
  /** One line for each item on the page. */
  readonly lines: readonly string[];
  /** Small text below the lines. */
  readonly note?: string;
  /** The number of items in the whole list. */
  readonly total: number;
  /** The text to show if the list is empty. */
  readonly empty: string;
}

export interface PagerDeclaration<State extends StateSchema> extends Guards {
  readonly name: string;
  readonly state?: State;
  readonly pageSize?: number;
  /** Called each time a page is shown, so the content is always current. */
  load(ctx: MemberContext, range: PageRange, state: z.output<State>): Awaitable<Page>;
}

export interface Pager<State extends StateSchema = NoState> extends Component {
  open(ctx: MemberContext, state: z.output<State>): Promise<Message>;
}

/**
 * Declares a paginated list with Previous and Next buttons, which only the member who opened it can use.
 *
 * @example
 * const tagPages = pager({
 *   name: "tags.list",
 *   async load(ctx, { offset, limit }) {
 *     const names = await listTagNames(ctx);
 *     return { title: "Tags", lines: names.slice(offset, offset + limit), total: names.length, empty: "No tags yet." };
 *   },
 * });
 *
 * const list = command({ name: "tags", description: "List the tags", run: (ctx) => tagPages.open(ctx, {}) });
 */
export function pager<State extends StateSchema = NoState>(declaration: PagerDeclaration<State>): Pager<State>;
export function pager(declaration: PagerDeclaration<StateSchema>): Pager<StateSchema> {
  const { pageSize = 10, state: schema = noState } = declaration;
  const pageButton = button({
    ...declaration,
    state: z.object({ page: z.int(), ...schema.shape }),
    invokerOnly: true,
    run: async (ctx, { page, ...state }) => update(await renderPage(ctx, state, Math.max(0, Number(page)))),
  });

  async function renderPage(ctx: MemberContext, state: Record<string, unknown>, page: number): Promise<Message> {
    const { title, lines, note, total, empty } = await declaration.load(
      ctx,
      { offset: page * pageSize, limit: pageSize },
      state,
    );
    const pages = Math.ceil(total / pageSize);
    // The list has shrunk since the button was rendered.
    if (page > 0 && lines.length === 0) return renderPage(ctx, state, Math.max(0, Math.min(page, pages) - 1));

    // Give each line an equal share of the space, so that a long one cannot push another off the page.
    const description = lines.map((line) => clip(line, Math.floor(maxPageLength / lines.length) - 1)).join("\n");
    const subtext = note === undefined ? "" : `\n-# ${clip(note, maxNoteLength)}`;
    const embed = { title, description: (description || empty) + subtext, color: colors.neutral };
    if (pages <= 1) return { embeds: [embed] };
    const footer = { text: ctx.t("Page {page} of {pages}", { page: page + 1, pages }) };
    const buttons = buildPageButtons(ctx.t, page, pages, (to, appearance) =>
      pageButton.view(ctx, { ...state, page: to }, appearance),
    );
    return { embeds: [{ ...embed, footer }], components: [buttons] };
  }

  return { ...pageButton, open: (ctx, state) => renderPage(ctx, state, 0) };
}
