import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  alertAdmins,
  day,
  findRoleToPing,
  type GuildContext,
  hour,
  ignoreDiscordErrors,
  isDiscordBlock,
  job,
  localMap,
  type Message,
  minute,
  nextWeekly,
  reportFailure,
  sendMessage,
  UserError,
  withServerLocale,
} from "../../framework/index.ts";
import { getTimeZone } from "../config/index.ts";
import { fetchPageImages } from "./images.ts";
import type { ScheduledDocument } from "./schema.ts";
import { documentSettings, featureId } from "./settings.ts";
import { deleteDocument, findDocument, listAllDocuments, markSettled, saveDocument } from "./store.ts";
import { alertView, documentView, linkView } from "./views.ts";

/** A post that is later than this is left out. */
const maxLateness = 12 * hour;
/** A post also settles this much after it, so that a change of time zone cannot repeat it. */
const settleMargin = 2 * day;
const triesBeforeAlert = 3;

/** A document is posted as a link where the bot may not post its images. */
type PostForm = "images" | "link";

interface Progress {
  readonly dueAt: number;
  readonly tries: number;
  readonly retryAt: number;
  readonly isAlerted?: boolean;
  readonly isPosted?: boolean;
}

/** By document, for the post that is due. */
const progresses = localMap<Progress>("documents.progress", { lifetime: day });

/** When the next post is due, which is in the past while one is owed. */
export function getNextPostTime(ctx: GuildContext, document: ScheduledDocument): Date {
  return nextWeekly(document, getTimeZone(ctx), Math.max(document.settledUntil, Date.now() - maxLateness));
}

/** Runs `work` on the document as it is now, alone. The answer is `undefined` if the document is gone. */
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

/** Cron rings every document's timer. Its time is worked out here, where the server's time zone is known. */
export const postDocumentJob = job({
  name: "documents.post",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  async plan(ctx) {
    const dueAt = new Date();
    return (await listAllDocuments(ctx)).map(({ guildId, id }) => ({ guildId, payload: { id }, dueAt }));
  },
  async run(ctx, { id }) {
    if (!ctx.settings.isOn(featureId)) return undefined;
    return withDocument(ctx, id, async (document) => {
      const due = getNextPostTime(ctx, document);
      if (due.getTime() > Date.now()) return due;
      const { isPosted, retryAt } = await tryPosting(ctx, document, due.getTime());
      return isPosted ? settle(ctx, document, due.getTime()) : new Date(retryAt);
    });
  },
});

export async function scheduleDocument(ctx: GuildContext, document: ScheduledDocument): Promise<void> {
  await saveDocument(ctx, document);
  progresses.delete(ctx, document.id);
  await postDocumentJob.schedule(ctx, { id: document.id }, getNextPostTime(ctx, document));
}

export async function unscheduleDocument(ctx: GuildContext, id: string): Promise<void> {
  await withDocument(ctx, id, () => deleteDocument(ctx, id));
  await postDocumentJob.cancel(ctx, { id });
}

/** It stands in for a post that is owed, and leaves any later one alone. */
export function postNow(ctx: GuildContext, id: string): Promise<PostForm | undefined> {
  return withDocument(ctx, id, async (document) => {
    const form = await post(ctx, document);
    const dueAt = getNextPostTime(ctx, document).getTime();
    if (dueAt <= Date.now()) {
      progresses.set(ctx, id, { dueAt, tries: 1, retryAt: 0, isPosted: true });
      await postDocumentJob.schedule(ctx, { id });
    }
    return form;
  });
}

async function post(ctx: GuildContext, saved: ScheduledDocument, once?: string): Promise<PostForm> {
  const [pictures, roleId] = await Promise.all([fetchPageImages(ctx, saved.url), findRoleToPing(ctx, saved.roleId)]);
  const document = { ...saved, roleId };
  // The date tells one week's forum post from the next.
  const today = new Date().toLocaleDateString("en-CA", { timeZone: getTimeZone(ctx) });
  const options = { once, title: `${document.title} (${today})`, publish: ctx.settings.get(documentSettings).publish };
  const send = (view: Message): Promise<unknown> => sendMessage(ctx, document.channelId, view, options);

  if (await ignoreDiscordErrors(send(documentView(withServerLocale(ctx), document, pictures)), Code.MissingPermissions))
    return "images";
  await send(linkView(withServerLocale(ctx), document));
  return "link";
}

async function tryPosting(ctx: GuildContext, document: ScheduledDocument, dueAt: number): Promise<Progress> {
  const known = progresses.get(ctx, document.id);
  let progress = known?.dueAt === dueAt ? known : { dueAt, tries: 0, retryAt: 0 };
  if (progress.isPosted || progress.retryAt > Date.now()) return progress;
  const record = (changes: Partial<Progress>): void => {
    progress = { ...progress, ...changes };
    progresses.set(ctx, document.id, progress);
  };
  const alert = async (problem: string): Promise<void> => {
    if (progress.isAlerted) return;
    const addresses = { ...document, alertChannel: ctx.settings.get(documentSettings).alertChannel };
    record({ isAlerted: await alertAdmins(ctx, addresses, alertView(ctx, document, problem)) });
  };

  // A PDF that uses up the Worker's time ends the run with no error to catch, so the try is counted first.
  if (progress.tries >= triesBeforeAlert) await alert(ctx.t("I keep being interrupted. The file may be too complex."));
  const { tries, retryAt } = progress;
  record({ tries: tries + 1, retryAt: Date.now() + Math.min(minute * 4 ** tries, 2 * hour) });
  try {
    await post(ctx, document, `${document.id}/${dueAt}`);
    record({ isPosted: true });
  } catch (error) {
    if (isDiscordBlock(error)) {
      // It does not count as a try, and the job resumes when Discord takes calls again.
      record({ tries, retryAt });
      throw error;
    }
    const problem = reportFailure(ctx, error);
    if (error instanceof UserError || progress.tries >= triesBeforeAlert) await alert(problem);
  }
  return progress;
}

async function settle(ctx: GuildContext, document: ScheduledDocument, dueAt: number): Promise<Date> {
  const settled = { ...document, settledUntil: dueAt + settleMargin };
  await markSettled(ctx, settled.id, settled.settledUntil);
  return getNextPostTime(ctx, settled);
}
