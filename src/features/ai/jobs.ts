import { type GuildContext, minute, postingPermissions, tryOrLog } from "edgewise";
import { actAs } from "edgewise/commands";
import { assertBotHasPermissions } from "edgewise/members";
import { replyJob } from "edgewise/messages";
import { assertWithinBudget } from "./budget.ts";
import { converse, type Outcome } from "./converse.ts";
import { loadFiles } from "./files.ts";
import { isImage, loadImages } from "./images.ts";
import { saveExchange, toTurns } from "./memory.ts";
import { Models } from "./model/models.ts";
import { Presenter } from "./presenter.ts";
import { buildChatPrompt } from "./prompt.ts";
import { buildQuestion, type Request, requestSchema } from "./question.ts";
import type { SearchResult } from "./search.ts";
import { Toolbox } from "./tools.ts";

/** A job and an interaction's token last 15 minutes. This leaves time for approvals and for sending the answer. */
const timeLimit = 10 * minute;
const maxSourcesListed = 3;

export const answerJob = replyJob({
  name: "ai.answer",
  payload: requestSchema,
  async run(ctx, request, stream) {
    const presenter = new Presenter(ctx, stream);
    try {
      await respond(ctx, request, presenter);
    } catch (error) {
      // Keep what has been written so far visible, above the error message.
      await tryOrLog(ctx, presenter.flush());
      throw error;
    }
  },
});

async function respond(guild: GuildContext, request: Request, presenter: Presenter): Promise<void> {
  const { stream } = presenter;
  const models = new Models(guild, timeLimit);
  assertWithinBudget(guild, models.setup);
  const ctx = await actAs(guild, stream.origin);
  // Otherwise the AI could run commands without showing their results, or ask for approval without the details.
  if (stream.origin.token === undefined) assertBotHasPermissions(ctx.botPermissions, postingPermissions, ctx.channel);
  const { history, ...asked } = await buildQuestion(ctx, stream.origin, request);
  const [{ images, skipped }, files] = await Promise.all([
    loadImages(ctx, asked.attachments),
    loadFiles(ctx, asked.attachments),
  ]);
  const question = [...files.lines, asked.question].join("\n");
  // A file may contain someone else's words, just like a quoted message.
  const quotes = asked.quotes || files.lines.length > 0;

  const hasReadOthers =
    quotes || images.length > 0 || history.some((exchange) => exchange.quotes || exchange.userId !== ctx.user.id);
  const toolbox = new Toolbox(ctx, presenter, models.setup, hasReadOthers);
  const outcome = await converse(
    { models, toolbox, presenter },
    { instructions: buildChatPrompt(ctx), history: history.flatMap(toTurns), question, images },
  );

  presenter.addParagraph(outcome.prose);
  if (presenter.isEmpty && toolbox.actions.length === 0)
    presenter.addParagraph(ctx.t("I couldn't come up with an answer. Try rephrasing your question."));
  for (const note of [...files.notes, ...buildFootnotes(ctx, outcome, toolbox.sources, skipped)])
    presenter.addNote(note);
  await presenter.flush();
  saveExchange(ctx, stream.origin, stream.progress.ids, {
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

function buildFootnotes(
  { t }: GuildContext,
  outcome: Outcome,
  sources: readonly SearchResult[],
  skipped: number,
): string[] {
  const isCited = sources.some(({ url }) => outcome.prose.includes(url));
  const links = [...new Set(sources.map(({ url }) => url))]
    .slice(0, maxSourcesListed)
    .map((url) => `[${new URL(url).hostname}](<${url}>)`);
  return [
    outcome.isTruncated && t("The answer was cut off because it reached the length limit."),
    skipped > 0 && t.plural(skipped, "I couldn't view {count} image.", "I couldn't view {count} images."),
    !isCited && links.length > 0 && t("Sources: {links}", { links: links.join(", ") }),
  ].filter((note) => note !== false);
}
