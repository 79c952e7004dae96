import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { and, eq, isNotNull, lte, ne, or, sql } from "drizzle-orm";
import {
  DiscordError,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  job,
  localMap,
  type PlanContext,
  reportFailure,
  second,
  snowflake,
  tryOrLog,
} from "edgewise";
import type { Job, JobFailure } from "edgewise/jobs";
import { scheduleInBackground } from "edgewise/jobs";
import { waitAtMost } from "edgewise/time";
import * as z from "zod";
import { actions, fetchBanReason } from "./actions.ts";
import { getCase, listOpenCases } from "./cases/local.ts";
import { areCasesLoaded, ensureCasesLoaded, loadCases, maxDatabaseWait, pullOpenCases } from "./cases/pull.ts";
import { confirmCase, discardCase, updateCase } from "./cases/store.ts";
import { publishCase, runFollowUp } from "./follow-ups.ts";
import { formatCaseNumber, loadCaseNames } from "./format.ts";
import { alertModerators, buildIdempotencyKey, postToLog } from "./notifications.ts";
import { type Case, cases, isUserCase, type UserCase } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { withUserLock } from "./user-lock.ts";
import { logView, type Outcome, outcomeView, stuckView } from "./views.ts";

/** A request that timed out may still take effect, but not after this long. */
const lateEffectWindow = 40 * second;
/** About 15 s of retries, so that a brief outage does not trigger an alert. */
const attemptsBeforeAlert = 5;
/** Scheduling a review calls a timer object, and one run may make only 1,000 such calls. */
const usersPerRun = 200;

// Earlier releases noted here that a pending case was, or wasn't, carried out when they couldn't tell Postgres.
const knownPerformed = localMap<number>("moderation.performed");
const knownNotPerformed = localMap<true>("moderation.not-performed");
const getOutcomeKey = ({ userId, createdAt }: Case): string => `${userId}/${createdAt.getTime()}`;
const wasPerformed = (ctx: GuildContext, entry: Case): boolean =>
  knownPerformed.get(ctx, getOutcomeKey(entry)) !== undefined;

/** Reconciles a user's open cases with Discord's current state. It is safe to run at any time. */
export const review: Job<{ userId: string; isPlanned?: boolean }> = job({
  name: "moderation.review",
  payload: z.object({ userId: snowflake, isPlanned: z.boolean().optional() }),
  key: ({ userId }) => userId,
  retry: {
    // A missing permission will not fix itself, so staff hear about it at once.
    alertAfter: (error) => (error instanceof DiscordError && error.status === 403 ? 1 : attemptsBeforeAlert),
    // Cron can't restart the job while Postgres is down.
    attempts: Number.POSITIVE_INFINITY,
    onStuck: (ctx, { userId }, failure) => withUserLock(ctx, userId, () => alertAboutStuckCase(ctx, userId, failure)),
  },
  async plan(ctx) {
    const due = await listUsersDue(ctx);
    return due.map(({ guildId, userId, dueAt }) => ({ guildId, payload: { userId, isPlanned: true }, dueAt }));
  },
  async run(ctx, { userId, isPlanned }) {
    await catchUpWithPostgres(ctx, userId, isPlanned);
    return withUserLock(ctx, userId, () => reviewUser(ctx, userId));
  },
});

/** Schedules a review of every open case in the server, such as after gateway events were missed. */
export const reviewAll: Job<{ after?: string }> = job({
  name: "moderation.review-all",
  payload: z.object({ after: snowflake.optional() }),
  retry: { attempts: Number.POSITIVE_INFINITY },
  async run(ctx, { after = "" }): Promise<void> {
    await loadCases(ctx);
    const everyone = new Set(listOpenCases(ctx).flatMap(({ userId }) => userId ?? []));
    const userIds = [...everyone]
      .filter((userId) => userId > after)
      .sort()
      .slice(0, usersPerRun);
    await Promise.all(userIds.map((userId) => review.schedule(ctx, { userId })));
    if (userIds.length === usersPerRun) await reviewAll.schedule(ctx, { after: userIds.at(-1) });
  },
});

/** Schedules a review if the user may have an open case. */
export function reviewIfOpen(ctx: GuildContext, userId: string): Promise<void> | undefined {
  return !areCasesLoaded(ctx) || listOpenCases(ctx, userId).length > 0 ? review.schedule(ctx, { userId }) : undefined;
}

/** Arms the timers of tempbans that are new or have changed, without waiting for them. */
export function watchTempbans(ctx: GuildContext, userIds: readonly string[]): void {
  if (userIds.length > usersPerRun) scheduleInBackground(ctx, (ctx) => reviewAll.schedule(ctx, {}));
  else for (const userId of userIds) scheduleInBackground(ctx, (ctx) => review.schedule(ctx, { userId }));
}

/** Confirms a case, and settles the earlier unconfirmed attempts that it makes pointless. */
export function confirmAttempt(ctx: GuildContext, entry: UserCase, changes?: Partial<Case>): UserCase {
  const affectsBan = ({ action }: Case): boolean => action === "ban" || action === "unban";
  for (const other of listOpenCases(ctx, entry.userId)) {
    if (other.state !== "pending" || other.id === entry.id || other.createdAt > entry.createdAt) continue;
    if (other.action === entry.action && entry.action !== "warn" && !wasPerformed(ctx, other)) discardCase(ctx, other);
    else if (affectsBan(entry) && affectsBan(other)) updateCase(ctx, other, { state: "closed" });
  }
  return confirmCase(ctx, entry, changes);
}

/** Postgres may hold open cases that the object doesn't. Those that the object does hold never wait long for it. */
async function catchUpWithPostgres(ctx: JobContext, userId: string, isPlanned = false): Promise<void> {
  await ensureCasesLoaded(ctx);
  if (!areCasesLoaded(ctx)) return reviewAll.schedule(ctx, {});
  if (!isPlanned) return;
  const isKnown = listOpenCases(ctx, userId).length > 0;
  const pulling = pullOpenCases(ctx, userId);
  await (isKnown ? waitAtMost(maxDatabaseWait, tryOrLog(ctx, pulling)) : pulling);
}

async function reviewUser(ctx: JobContext, userId: string): Promise<Date | undefined> {
  for (let entry = findNextCase(ctx, userId); entry; entry = findNextCase(ctx, userId)) {
    const notBefore = await (entry.state === "pending" ? resolvePendingCase(ctx, entry) : reviewTempban(ctx, entry));
    if (notBefore) return notBefore;
  }
  return undefined;
}

function findNextCase(ctx: GuildContext, userId: string): UserCase | undefined {
  const open = listOpenCases(ctx, userId).filter(isUserCase);
  // Pending cases come first, because one of them may be a ban that replaces the active tempban.
  const pending = open.filter(({ state }) => state === "pending");
  // Resolve the newest duplicate first, because Discord's state cannot show which attempt took effect.
  return pending.findLast(({ action }) => action === pending[0]?.action) ?? open.at(-1);
}

/** Confirms or discards a case whose outcome is unknown. Returns a time if it is too early to tell. */
async function resolvePendingCase(ctx: JobContext, entry: UserCase): Promise<Date | undefined> {
  if (knownNotPerformed.get(ctx, getOutcomeKey(entry))) {
    discardCase(ctx, entry);
  } else if (wasPerformed(ctx, entry) || (await actions[entry.action].tookEffect(ctx, entry))) {
    // Announce it before confirming it, because a retry skips confirmed cases.
    await announceLateCase(ctx, entry);
    confirmAttempt(ctx, entry);
  } else {
    const certainAt = entry.createdAt.getTime() + lateEffectWindow;
    if (Date.now() < certainAt) return new Date(certainAt);
    await loadCaseNames(ctx, [entry]);
    await alertModerators(ctx, entry, "failed", outcomeView(ctx, entry, "failed"));
    discardCase(ctx, entry);
  }
  return undefined;
}

/** The moderator was promised an answer, so they get a DM if the case can't be logged. */
async function announceLateCase(ctx: JobContext, entry: Case): Promise<void> {
  await tryOrLog(ctx, publishCase(ctx, entry, true));
  if (getCase(ctx, entry.id)?.logMessageId) return;
  await loadCaseNames(ctx, [entry]);
  await alertModerators(ctx, entry, "opened", logView(ctx, entry));
}

/**
 * Lifts a tempban that has expired, closes one that was lifted or replaced manually, or returns when to check again. It
 * fetches the ban before every unban, so a manual ban is kept even if its event was missed.
 */
async function reviewTempban(ctx: JobContext, tempban: UserCase): Promise<Date | undefined> {
  const endsAt = tempban.expiresAt ?? tempban.createdAt;
  if (endsAt.getTime() <= Date.now()) {
    const isReplaced = (await fetchBanStatus(ctx, tempban)) === "replaced";
    await (isReplaced ? logAndClose(ctx, tempban, "replaced") : liftTempban(ctx, tempban));
    return undefined;
  }
  try {
    const status = await fetchBanStatus(ctx, tempban);
    if (status === "active") return endsAt;
    // A ban that we have not seen yet may just be slow to appear.
    const certainAt = tempban.createdAt.getTime() + lateEffectWindow;
    if (tempban.banReason === null && Date.now() < certainAt) return new Date(Math.min(certainAt, endsAt.getTime()));
    await logAndClose(ctx, tempban, status);
    return undefined;
  } catch (error) {
    // Stop retrying before the backoff could delay the unban. The ban is fetched again at expiry anyway.
    if (ctx.attempt < attemptsBeforeAlert - 1) throw error;
    reportFailure(ctx, error);
    return endsAt;
  }
}

async function fetchBanStatus(ctx: JobContext, tempban: UserCase): Promise<"active" | "lifted" | "replaced"> {
  const reason = await fetchBanReason(ctx, tempban.userId);
  if (reason === undefined) return "lifted";
  if (tempban.banReason !== null) return reason === tempban.banReason ? "active" : "replaced";
  updateCase(ctx, tempban, { banReason: reason });
  return "active";
}

/** Unbans first, so that the case stays open if that fails. */
async function liftTempban(ctx: JobContext, tempban: UserCase): Promise<void> {
  // A bulk ban or an outside ban may have been recorded while the ban was being fetched.
  if (!isStillActive(ctx, tempban)) return;
  const reason = ctx.t("Case #{number}: tempban expired", { number: formatCaseNumber(tempban) });
  await ignoreDiscordErrors(ctx.discord.guilds.unbanUser(ctx.guildId, tempban.userId, { reason }), Code.UnknownBan);
  await logAndClose(ctx, tempban, "expired");
}

async function logAndClose(ctx: JobContext, tempban: UserCase, outcome: Outcome): Promise<void> {
  if (!isStillActive(ctx, tempban)) return;
  // The case's own post may still be waiting, and has to come first.
  await runFollowUp(ctx, tempban.id);
  if (ctx.settings.get(moderationSettings).logChannel) await loadCaseNames(ctx, [tempban]);
  await postToLog(ctx, outcomeView(ctx, tempban, outcome), buildIdempotencyKey(tempban, "expired"));
  updateCase(ctx, tempban, { state: "closed" });
}

function isStillActive(ctx: GuildContext, { id }: Case): boolean {
  return getCase(ctx, id)?.state === "active";
}

/** Returns false so that it is called after every failure: one run can get stuck on several cases in turn. */
async function alertAboutStuckCase(ctx: GuildContext, userId: string, { problem }: JobFailure): Promise<false> {
  const entry = findNextCase(ctx, userId);
  const isNotDue = entry?.state === "active" && Number(entry.expiresAt) > Date.now();
  if (!entry || entry.alerted || isNotDue) return false;
  const alerted = await alertModerators(ctx, entry, "stuck", stuckView(ctx, entry, problem));
  if (alerted) updateCase(ctx, entry, { alerted });
  return false;
}

/** Lists the users in all servers who have a case that is due for review by `until`. */
function listUsersDue({ db, until }: PlanContext): Promise<{ guildId: string; userId: string; dueAt: Date }[]> {
  const dueAt = sql`min(case ${cases.state} when 'pending' then ${cases.createdAt} else ${cases.expiresAt} end)`;
  const isDue = or(eq(cases.state, "pending"), lte(cases.expiresAt, until));
  return db
    .select({ guildId: cases.guildId, userId: sql<string>`${cases.userId}`, dueAt: dueAt.mapWith(cases.createdAt) })
    .from(cases)
    .where(and(ne(cases.state, "closed"), isNotNull(cases.userId), isDue))
    .groupBy(cases.guildId, cases.userId);
}
