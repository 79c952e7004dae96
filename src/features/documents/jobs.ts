import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  alertAdmins,
  day,
  findRoleToPing,
  type GuildContext,
  hour,
  ignoreDiscordErrors,
  type JobFailure,
  job,
  localMap,
  type Message,
  minute,
  nextWeekly,
  sendMessage,
  UserError,
  withServerLocale,
} from "../../framework/index.ts";
import { fetchPageImages } from "./images.ts";
import type { ScheduledDocument } from "./schema.ts";
import { documentSettings, featureId } from "./settings.ts";
import { deleteDocument, findDocument, listAllDocuments, markSettled, saveDocument } from "./store.ts";
import { alertView, documentView, linkView } from "./views.ts";

/** A post that would be later than this is skipped. */
const maxLateness = 12 * hour;
/** A post also covers this much time after it, so that a change of time zone cannot repeat it. */
const settleMargin = 2 * day;
const attemptsBeforeAlert = 3;

/** A document is posted as a link where the bot may not post its images. */
type PostForm = "images" | "link";

/**
 * By document: the post that has been made, in case Postgres does not record it yet. It is not a step of the job,
 * because `/document post` can make the post too.
 */
const lastPosts = localMap<{ dueAt: number; isPosted?: boolean }>("documents.progress", { lifetime: day });

/** When the next post is due. The time is in the past while a post is overdue. */
export function getNextPostTime(ctx: GuildContext, document: ScheduledDocument): Date {
  return nextWeekly(document, ctx.settings.timeZone, Math.max(document.settledUntil, Date.now() - maxLateness));
}

/** Runs `work` on the current version of the document, under its lock. Returns `undefined` if it is gone. */
export function withDocument<T>(
  ctx: GuildContext,
  id: string,
  work: (document: ScheduledDocument) => Promise<T>,
): Promise<T | undefined> {
  return ctx.lock(`documents/${id}`, async () => {
    const document = await findDocument(ctx, id);
    return document && work(document);
  });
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
  async plan(ctx) {
    const dueAt = new Date();
    return (await listAllDocuments(ctx)).map(({ guildId, id }) => ({ guildId, payload: { id }, dueAt }));
  },
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return withDocument(ctx, id, async (document) => {
      const dueAt = getNextPostTime(ctx, document).getTime();
      if (dueAt > Date.now()) return new Date(dueAt);
      if (isPostOwed(ctx, document)) {
        await post(ctx, document, `${id}/${dueAt}`);
        lastPosts.set(ctx, id, { dueAt, isPosted: true });
      }
      const settledUntil = dueAt + settleMargin;
      await markSettled(ctx, id, settledUntil);
      return getNextPostTime(ctx, { ...document, settledUntil });
    });
  },
});

export async function scheduleDocument(ctx: GuildContext, document: ScheduledDocument): Promise<void> {
  await saveDocument(ctx, document);
  lastPosts.delete(ctx, document.id);
  await postDocumentJob.schedule(ctx, { id: document.id }, getNextPostTime(ctx, document));
}

export async function unscheduleDocument(ctx: GuildContext, id: string): Promise<void> {
  await withDocument(ctx, id, () => deleteDocument(ctx, id));
  await postDocumentJob.cancel(ctx, { id });
}

/** Posts the document at once. This counts as the scheduled post if that is overdue, but not as any later one. */
export function postNow(ctx: GuildContext, id: string): Promise<PostForm | undefined> {
  return withDocument(ctx, id, async (document) => {
    const form = await post(ctx, document);
    const dueAt = getNextPostTime(ctx, document).getTime();
    if (dueAt <= Date.now()) {
      lastPosts.set(ctx, id, { dueAt, isPosted: true });
      await postDocumentJob.schedule(ctx, { id });
    }
    return form;
  });
}

async function post(ctx: GuildContext, saved: ScheduledDocument, once?: string): Promise<PostForm> {
  const [images, roleId] = await Promise.all([fetchPageImages(ctx, saved.url), findRoleToPing(ctx, saved.roleId)]);
  const document = { ...saved, roleId };
  // The date tells one week's forum post from the next.
  const today = new Date().toLocaleDateString("en-CA", { timeZone: ctx.settings.timeZone });
  const options = { once, title: `${document.title} (${today})`, publish: ctx.settings.get(documentSettings).publish };
  const send = (view: Message): Promise<unknown> => sendMessage(ctx, document.channelId, view, options);

  if (await ignoreDiscordErrors(send(documentView(withServerLocale(ctx), document, images)), Code.MissingPermissions))
    return "images";
  await send(linkView(withServerLocale(ctx), document));
  return "link";
}

function isPostOwed(ctx: GuildContext, document: ScheduledDocument): boolean {
  const dueAt = getNextPostTime(ctx, document).getTime();
  const last = lastPosts.get(ctx, document.id);
  return dueAt <= Date.now() && !(last?.dueAt === dueAt && last.isPosted);
}

async function alertUnposted(ctx: GuildContext, id: string, failure: JobFailure): Promise<boolean> {
  const document = await findDocument(ctx, id);
  if (!document || !isPostOwed(ctx, document)) return false;
  // A PDF that uses up the Worker's CPU time ends the attempt with no error to show.
  const problem = failure.wasInterrupted
    ? ctx.t("I keep getting interrupted while processing that file. It may be too complex.")
    : failure.problem;
  const { alertChannel } = ctx.settings.get(documentSettings);
  return alertAdmins(ctx, { ...document, alertChannel }, alertView(ctx, document, problem));
}
