import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  day,
  type GuildContext,
  hour,
  ignoreDiscordErrors,
  job,
  type Message,
  minute,
  sendMessage,
  tryOrLog,
  UserError,
  withServerLocale,
} from "edgewise";
import type { JobFailure } from "edgewise/jobs";
import { alertAdmins, findRoleToPing } from "edgewise/messages";
import { nextWeekly } from "edgewise/time";
import * as z from "zod";
import { fetchPageImages } from "./images.ts";
import type { ScheduledDocument } from "./schema.ts";
import { documentSettings, featureId } from "./settings.ts";
import { savedDocuments } from "./store.ts";
import { alertView, documentView, toLinkView } from "./views.ts";

/** A post that would be later than this is skipped. */
const maxLateness = 12 * hour;
/** A post also covers this much time after it, so that a change of time zone cannot repeat it. */
const settleMargin = 2 * day;
const attemptsBeforeAlert = 3;

/** A document is posted as a link where the bot may not post its images. */
type PostForm = "images" | "link";

/** When the next post is due. The time is in the past while a post is overdue. */
export function getNextPostTime(ctx: GuildContext, document: ScheduledDocument): Date {
  return nextWeekly(document, ctx.settings.timeZone, Math.max(document.settledUntil, Date.now() - maxLateness));
}

/** Cron fires every document's timer. The job works out the due time, since only it knows the server's time zone. */
export const postDocumentJob = job({
  name: "documents.post",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: {
    backoff: { initial: minute, factor: 4, max: 2 * hour },
    // A file that cannot be used will not fix itself.
    alertAfter: (error) => (error instanceof UserError ? 1 : attemptsBeforeAlert),
    onStuck: (ctx, { id }, failure) => alertUnposted(ctx, id, failure),
  },
  plan: (ctx) => savedDocuments.planEach(ctx),
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return savedDocuments.withItem(ctx, id, async (document) => {
      const dueAt = getNextPostTime(ctx, document);
      if (dueAt.getTime() > Date.now()) return dueAt;
      await post(ctx, document, `${id}/${dueAt.getTime()}`);
      return markPosted(ctx, document, dueAt);
    });
  },
});

export async function scheduleDocument(ctx: GuildContext, document: ScheduledDocument): Promise<ScheduledDocument> {
  await savedDocuments.save(ctx, document);
  await postDocumentJob.schedule(ctx, { id: document.id }, getNextPostTime(ctx, document));
  return document;
}

/** Posts the document at once. This counts as the scheduled post if that is overdue, but not as any later one. */
export function postNow(ctx: GuildContext, id: string): Promise<PostForm | undefined> {
  return savedDocuments.withItem(ctx, id, async (document) => {
    const form = await post(ctx, document);
    const dueAt = getNextPostTime(ctx, document);
    if (dueAt.getTime() <= Date.now()) {
      await markPosted(ctx, document, dueAt);
      // Running the job now replaces its pending retry, and clears its warning from `/status`.
      await postDocumentJob.schedule(ctx, { id });
    }
    return form;
  });
}

/** Records the post that was due at that time, and returns when the next one is due. */
async function markPosted(ctx: GuildContext, document: ScheduledDocument, dueAt: Date): Promise<Date> {
  const settledUntil = dueAt.getTime() + settleMargin;
  await savedDocuments.update(ctx, document.id, { settledUntil });
  // A wipe would lose a write that is still in the outbox, and the post would be repeated.
  await tryOrLog(ctx, ctx.outbox.flush());
  return getNextPostTime(ctx, { ...document, settledUntil });
}

async function post(ctx: GuildContext, saved: ScheduledDocument, once?: string): Promise<PostForm> {
  const [images, roleId] = await Promise.all([fetchPageImages(ctx, saved.url), findRoleToPing(ctx, saved.roleId)]);
  const document = { ...saved, roleId };
  // The date tells one week's forum post from the next.
  const today = new Date().toLocaleDateString("en-CA", { timeZone: ctx.settings.timeZone });
  const options = { once, title: `${document.title} (${today})`, publish: ctx.settings.get(documentSettings).publish };
  const send = (view: Message): Promise<unknown> => sendMessage(ctx, document.channelId, view, options);

  const view = documentView(withServerLocale(ctx), document, images);
  if (await ignoreDiscordErrors(send(view), Code.MissingPermissions)) return "images";
  await send(toLinkView(view, document));
  return "link";
}

async function alertUnposted(ctx: GuildContext, id: string, failure: JobFailure): Promise<boolean> {
  const document = await savedDocuments.find(ctx, id);
  if (!document || getNextPostTime(ctx, document).getTime() > Date.now()) return false;
  // A PDF that uses up the Worker's CPU time ends the attempt with no error to show.
  const problem = failure.wasInterrupted
    ? ctx.t("I keep getting interrupted while processing that file. It may be too complex.")
    : failure.problem;
  const { alertChannel } = ctx.settings.get(documentSettings);
  return alertAdmins(ctx, { ...document, alertChannel }, alertView(ctx, document, problem));
}
