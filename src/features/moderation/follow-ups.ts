import {
  day,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  job,
  localMap,
  withServerLocale,
  workQueue,
} from "edgewise";
import { isTransient } from "edgewise/errors";
import { scheduleInBackground } from "edgewise/jobs";
import { fetchRoleHierarchy } from "edgewise/members";
import {
  type DmPriority,
  editWithFallback,
  type Origin,
  sendLateNote,
  sendWithFallback,
  unreachableMessageCodes,
  withOriginLocale,
  withThreadReopened,
} from "edgewise/messages";
import * as z from "zod";
import { getCase } from "./cases/local.ts";
import { loadCases, renumberedCases } from "./cases/pull.ts";
import { updateCase } from "./cases/store.ts";
import { formatCaseNumber, loadCaseNames } from "./format.ts";
import { buildLogButtons } from "./log-buttons.ts";
import {
  buildIdempotencyKey,
  type Delivery,
  explainLogFailure,
  listProblems,
  tryDirectMessage,
} from "./notifications.ts";
import { type Case, isUserCase, type UserCase } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { logView, noticeView } from "./views.ts";

// What follows a case once the moderator has their reply: the DM, the log post, and a note if either of them fails.

/** The DM to the member. */
export interface Notice {
  /** It is fetched if it is missing. */
  readonly serverName?: string;
  readonly priority: DmPriority;
  readonly advice?: string;
}

interface FollowUp {
  readonly log: boolean;
  readonly notice?: Notice;
  /** Where to tell the moderator about a problem. */
  readonly origin?: Origin;
}

/** What is left to do, by case ID. */
const followUps = localMap<FollowUp>("moderation.follow-ups", { lifetime: 7 * day });

const retry = { shouldRetry: isTransient, alertAfter: false } as const;

/** A moderator's own action gets a job to itself, so that it doesn't wait behind the log posts of a raid. */
const followUpJob = job({
  name: "moderation.follow-up",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry,
  run: async (ctx, { id }) => void (await runFollowUp(ctx, id, ctx.willRetry)),
});

/** Takes cases one at a time, because the log channel is rate limited. A key is a case's padded number and its ID. */
const followUpQueue = workQueue({
  name: "moderation.follow-up-queue",
  retry,
  async work(ctx, key) {
    const id = key.slice(key.indexOf("/") + 1);
    await runFollowUp(ctx, id, ctx.willRetry, { isEdited: true });
  },
});

/** Corrects the log posts that went out before their cases had their final numbers. */
const renumberJob = job({
  name: "moderation.renumber-log-posts",
  retry: { attempts: Number.POSITIVE_INFINITY, alertAfter: false },
  async run(ctx): Promise<void> {
    await loadCases(ctx);
    const renumbered = renumberedCases.entries(ctx).flatMap(([id]) => getCase(ctx, id) ?? []);
    renumberedCases.clear(ctx);
    updateLogPosts(ctx, renumbered);
  },
});

export const followUpJobs = [followUpJob, followUpQueue.job, renumberJob];

export function startFollowUp(ctx: GuildContext, { id }: Case, followUp: FollowUp): void {
  if (storeFollowUp(ctx, id, followUp)) scheduleInBackground(ctx, (ctx) => followUpJob.schedule(ctx, { id }));
}

/** Like `startFollowUp`, for cases that may come by the thousand. */
export function queueFollowUps(ctx: GuildContext, entries: readonly Case[], followUp: FollowUp): void {
  addToQueue(
    ctx,
    entries.filter(({ id }) => storeFollowUp(ctx, id, followUp)),
  );
}

/** Brings the log posts of these cases up to date, in the background. */
export function updateLogPosts(ctx: GuildContext, entries: readonly Case[]): void {
  addToQueue(
    ctx,
    entries.filter(({ id, logMessageId }) => logMessageId !== null || followUps.get(ctx, id)),
  );
}

/** Returns whether there is anything to do. */
function storeFollowUp(ctx: GuildContext, id: string, followUp: FollowUp): boolean {
  const log = followUp.log && ctx.settings.get(moderationSettings).logChannel !== undefined;
  if (!log && !followUp.notice) return false;
  followUps.set(ctx, id, { ...followUp, log });
  return true;
}

function addToQueue(ctx: GuildContext, entries: readonly Case[]): void {
  // The queue sorts keys that are added together, so the number keeps the log in order.
  const keys = entries.map(({ id, number }) => `${String(number).padStart(10, "0")}/${id}`);
  scheduleInBackground(ctx, (ctx) => followUpQueue.add(ctx, keys));
}

/** Does whatever is left to do for a case, and returns the problems. It throws only an error that will be retried. */
export function runFollowUp(
  guild: GuildContext,
  id: string,
  willRetry: JobContext["willRetry"] = () => false,
  { isEdited = false } = {},
): Promise<string[]> {
  return guild.lock(`moderation/follow-up/${id}`, async () => {
    const entry = getCase(guild, id);
    const followUp = followUps.get(guild, id);
    if (!entry || (!followUp && !isEdited)) return [];
    const { log = false, notice, origin } = followUp ?? {};
    const ctx = withOriginLocale(guild, origin);

    async function notifyMember(entry: Case): Promise<string[]> {
      if (!notice || !isUserCase(entry) || entry.voidedAt) return [];
      const problems = listProblems(await sendNotice(ctx, entry, notice));
      await tellModerator(ctx, entry, origin, problems);
      followUps.set(ctx, id, { log, origin });
      return problems;
    }

    async function writeLog(entry: Case): Promise<string[]> {
      const problems = await publishCase(ctx, entry, log).then(
        () => [],
        (error: unknown) => {
          if (willRetry(error)) throw error;
          return [
            explainLogFailure(ctx, entry.logChannelId ?? ctx.settings.get(moderationSettings).logChannel ?? "", error),
          ];
        },
      );
      await tellModerator(ctx, entry, origin, problems);
      return problems;
    }

    const tasks = [notifyMember(entry), writeLog(entry)];
    // Both must end before the lock is released, even if one of them fails.
    await Promise.allSettled(tasks);
    const problems = (await Promise.all(tasks)).flat();
    followUps.delete(ctx, id);
    return problems;
  });
}

export async function sendNotice(ctx: GuildContext, entry: UserCase, notice: Notice): Promise<Delivery> {
  const serverName = notice.serverName ?? (await fetchRoleHierarchy(ctx)).server.name;
  const message = { ...noticeView(withServerLocale(ctx), entry, serverName), content: notice.advice };
  return tryDirectMessage(ctx, entry.userId, message, {
    once: buildIdempotencyKey(entry, "opened"),
    priority: notice.priority,
  });
}

export async function tellModerator(
  ctx: GuildContext,
  entry: Case,
  origin: Origin | undefined,
  problems: readonly string[],
): Promise<void> {
  if (!origin) return;
  for (const problem of problems) {
    const note = ctx.t("⚠️ Case #{number}: {problem}", { number: formatCaseNumber(entry), problem });
    await sendLateNote(ctx, origin, note, `${entry.id}/${problem}`);
  }
}

/** Edits the case's log post. If it has none, it posts one, provided that `mayPost` is set and there is a log. */
export async function publishCase(guild: GuildContext, known: Case, mayPost: boolean): Promise<void> {
  const ctx = withServerLocale(guild);
  const { logChannel } = ctx.settings.get(moderationSettings);
  if (known.logMessageId === null && !(mayPost && logChannel)) return;
  await loadCaseNames(ctx, [known]);
  const entry = getCase(ctx, known.id) ?? known;
  const { logChannelId, logMessageId } = entry;
  const message = { ...logView(ctx, entry), components: buildLogButtons(ctx, entry) };
  if (logChannelId !== null && logMessageId !== null) {
    const edit = withThreadReopened(ctx.discord, logChannelId, () =>
      editWithFallback(ctx, logChannelId, logMessageId, message),
    );
    await ignoreDiscordErrors(edit, ...unreachableMessageCodes);
  } else if (logChannel) {
    const sent = await sendWithFallback(ctx, logChannel, message, { once: buildIdempotencyKey(entry, "opened") });
    updateCase(ctx, entry, { logChannelId: sent.channelId, logMessageId: sent.id });
  }
  if (entry.number === 0 || renumberedCases.entries(ctx).length > 0) {
    scheduleInBackground(ctx, (ctx) => renumberJob.schedule(ctx, {}));
  }
}
