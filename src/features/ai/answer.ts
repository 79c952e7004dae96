import {
  actAs,
  assertBotHasPermissions,
  findMissingPermissions,
  type GuildContext,
  minute,
  plainLine,
  postingPermissions,
  replyJob,
  tryOrLog,
} from "../../framework/index.ts";
import { assertWithinBudget } from "./budget.ts";
import { converse, type Outcome } from "./converse.ts";
import { type Files, loadFiles } from "./files.ts";
import { isImage, loadImages } from "./images.ts";
import { remember, turnsOf } from "./memory.ts";
import { Models } from "./model/models.ts";
import { Presenter } from "./presenter.ts";
import { chatInstructions } from "./prompt.ts";
import { gather, type Request, requestSchema } from "./question.ts";
import type { SearchResult } from "./search.ts";
import { Toolbox } from "./tools.ts";

/** Of the 15 minutes that a job and an interaction's token last, the rest is for approvals and delivery. */
const timeLimit = 10 * minute;
const maxSourcesListed = 3;

export const answer = replyJob({
  name: "ai.answer",
  payload: requestSchema,
  async run(ctx, request, outlet) {
    const presenter = new Presenter(ctx, outlet);
    try {
      await respond(ctx, request, presenter);
    } catch (error) {
      // What was said and done so far stays on show, above the reason.
      await tryOrLog(ctx, presenter.flush());
      throw error;
    }
  },
});

async function respond(guild: GuildContext, request: Request, presenter: Presenter): Promise<void> {
  const { outlet } = presenter;
  const models = new Models(guild, timeLimit);
  assertWithinBudget(guild, models.setup);
  const ctx = await actAs(guild, outlet.origin);
  // Else it could act with nothing to show for it, or ask for approval without the details.
  if (outlet.origin.token === undefined) assertBotHasPermissions(ctx.botPermissions, postingPermissions, ctx.channel);
  const mayReadBack = findMissingPermissions(ctx.permissions, ["ReadMessageHistory"]).length === 0;
  const { history, ...asked } = await gather(ctx, outlet.origin, {
    ...request,
    hasMore: request.hasMore && mayReadBack,
  });
  const [{ images, skipped }, files] = await Promise.all([
    loadImages(ctx, asked.attachments),
    loadFiles(ctx, asked.attachments),
  ]);
  const question = [...files.lines, asked.question].join("\n");
  // A file may hold someone else's words, as a quoted message does.
  const quotes = asked.quotes || files.lines.length > 0;

  const hasReadOthers =
    quotes || images.length > 0 || history.some((exchange) => exchange.quotes || exchange.userId !== ctx.user.id);
  const toolbox = new Toolbox(ctx, presenter, models.setup, hasReadOthers);
  const outcome = await converse(
    { models, toolbox, presenter },
    { instructions: chatInstructions(ctx), history: history.flatMap(turnsOf), question, images },
  );

  presenter.say(outcome.prose);
  if (presenter.isEmpty && toolbox.actions.length === 0)
    presenter.say(ctx.t("I have no answer to that. Try asking another way."));
  for (const note of [...fileNotes(ctx, files), ...footnotes(ctx, outcome, toolbox.sources, skipped)])
    presenter.note(note);
  await presenter.flush();
  remember(ctx, outlet.origin, outlet.progress.ids, {
    question,
    quotes,
    parentId: asked.parentId,
    // The text of the other files is in the question.
    attachments: asked.attachments.filter(isImage),
    userId: ctx.user.id,
    answer: outcome.prose,
    actions: toolbox.actions,
    isRefusal: outcome.isRefusal,
  });
}

function fileNotes({ t }: GuildContext, { unread, truncated }: Files): string[] {
  const named = (names: readonly string[]): { files: { list: string[] } } => ({
    files: { list: names.map(plainLine) },
  });
  return [
    unread.length > 0 && t("I couldn't read {files}. Paste the part that matters as a message.", named(unread)),
    truncated.length > 0 && t("I read only the beginning of {files}.", named(truncated)),
  ].filter((note) => note !== false);
}

function footnotes({ t }: GuildContext, outcome: Outcome, sources: readonly SearchResult[], skipped: number): string[] {
  const isCited = sources.some(({ url }) => outcome.prose.includes(url));
  const links = [...new Set(sources.map(({ url }) => url))]
    .slice(0, maxSourcesListed)
    .map((url) => `[${new URL(url).hostname}](<${url}>)`);
  return [
    outcome.isCut && t("The answer reached its length limit."),
    skipped > 0 && t.plural(skipped, "I couldn't look at {count} image.", "I couldn't look at {count} images."),
    !isCited && links.length > 0 && t("Sources: {links}", { links: links.join(", ") }),
  ].filter((note) => note !== false);
}
