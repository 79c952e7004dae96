import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  DiscordError,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  job,
  reportFailure,
  second,
  snowflake,
} from "edgewise";
import type { JobFailure } from "edgewise/jobs";
import * as z from "zod";
import { actions, fetchBanReason, notPerformed, performed } from "./actions.ts";
import { alertModerators, buildIdempotencyKey, postToLog } from "./notifications.ts";
import type { Case } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import {
  closeTempban,
  confirmCase,
  discardCase,
  listOpenCases,
  listTempbannedUsers,
  listUsersDue,
  updateCase,
} from "./store.ts";
import { loadCaseNames, logView, type Outcome, outcomeView, stuckView } from "./views.ts";

/** A request that timed out may still take effect, but not after this long. */
const lateEffectWindow = 40 * second;
/** About 15 s of retries, so that a brief outage does not trigger an alert. */
const attemptsBeforeAlert = 5;

/** Serializes actions on one user. Otherwise an expiring tempban could lift the ban that replaces it. */
export function withUserLock<T>(ctx: GuildContext, userId: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`moderation/${userId}`, work);
}

/** Reconciles a user's open cases with Discord's current state. It is safe to run at any time. */
export const review = job({
  name: "moderation.review",
  payload: z.object({ userId: snowflake }),
  key: ({ userId }) => userId,
  retry: {
    // A missing permission will not fix itself, so staff hear about it at once.
    alertAfter: (error) => (error instanceof DiscordError && error.status === 403 ? 1 : attemptsBeforeAlert),
    onStuck: (ctx, { userId }, failure) => withUserLock(ctx, userId, () => alertAboutStuckCase(ctx, userId, failure)),
  },
  async plan(ctx) {
    const due = await listUsersDue(ctx);
    return due.map(({ guildId, userId, dueAt }) => ({ guildId, payload: { userId }, dueAt }));
  },
  run: (ctx, { userId }) => withUserLock(ctx, userId, () => reviewUser(ctx, userId)),
});

/** Scheduling a review calls a timer object, and one run may make only 1,000 such calls. */
const usersPerRun = 200;

/** Schedules a review of every tempban in the server, after gateway events were missed. */
export const reviewAll = job({
  name: "moderation.review-all",
  payload: z.object({ after: snowflake.optional() }),
  async run(ctx, { after }): Promise<void> {
    const userIds = await listTempbannedUsers(ctx, after ?? "", usersPerRun);
    await Promise.all(userIds.map((userId) => review.schedule(ctx, { userId })));
    if (userIds.length === usersPerRun) await reviewAll.schedule(ctx, { after: userIds.at(-1) });
  },
});

async function reviewUser(ctx: JobContext, userId: string): Promise<Date | undefined> {
  for (;;) {
    const entry = await findNextCase(ctx, userId);
    if (!entry) return undefined;
    const notBefore = await (entry.state === "pending" ? resolvePendingCase(ctx, entry) : reviewTempban(ctx, entry));
    if (notBefore || entry.state === "active") return notBefore;
  }
}

async function findNextCase(ctx: GuildContext, userId: string): Promise<Case | undefined> {
  const open = await listOpenCases(ctx, userId);
  // Pending cases come first, because one of them may be a ban that replaces the active tempban.
  const pending = open.filter(({ state }) => state === "pending");
  // Resolve the newest duplicate first, because Discord's state cannot show which attempt took effect.
  return pending.findLast(({ action }) => action === pending[0]?.action) ?? open[0];
}

export async function confirmPerformed(ctx: GuildContext, entry: Case): Promise<void> {
  await confirmCase(ctx, entry, performed.numbers(ctx));
  performed.delete(ctx, entry);
}

/** Confirms or discards a case whose outcome is unknown. Returns a time if it is too early to tell. */
async function resolvePendingCase(ctx: JobContext, entry: Case): Promise<Date | undefined> {
  if (notPerformed.has(ctx, entry)) {
    await discardCase(ctx, entry);
  } else if (performed.has(ctx, entry) || (await actions[entry.action].tookEffect(ctx, entry))) {
    performed.add(ctx, entry);
    await loadCaseNames(ctx, [entry]);
    // Post before confirming, because a retry skips confirmed cases.
    await alertModerators(ctx, entry, "opened", logView(ctx, entry));
    await confirmPerformed(ctx, entry);
  } else {
    const certainAt = entry.createdAt.getTime() + lateEffectWindow;
    if (Date.now() < certainAt) return new Date(certainAt);
    await loadCaseNames(ctx, [entry]);
    await alertModerators(ctx, entry, "failed", outcomeView(ctx, entry, "failed"));
    await discardCase(ctx, entry);
  }
  return undefined;
}

/**
 * Lifts a tempban that has expired, closes one that was lifted or replaced manually, or returns when to check again. It
 * fetches the ban before every unban, so a manual ban is kept even if its event was missed.
 */
async function reviewTempban(ctx: JobContext, tempban: Case): Promise<Date | undefined> {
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

async function fetchBanStatus(ctx: JobContext, tempban: Case): Promise<"active" | "lifted" | "replaced"> {
  const reason = await fetchBanReason(ctx, tempban.userId);
  if (reason === undefined) return "lifted";
  if (tempban.banReason !== null) return reason === tempban.banReason ? "active" : "replaced";
  await updateCase(ctx, tempban, { banReason: reason });
  return "active";
}

/** Unbans first, so that the case stays open if that fails. */
async function liftTempban(ctx: JobContext, tempban: Case): Promise<void> {
  const reason = ctx.t("Case #{number}: tempban expired", { number: String(tempban.number) });
  await ignoreDiscordErrors(ctx.discord.guilds.unbanUser(ctx.guildId, tempban.userId, { reason }), Code.UnknownBan);
  await logAndClose(ctx, tempban, "expired");
}

async function logAndClose(ctx: JobContext, tempban: Case, outcome: Outcome): Promise<void> {
  if (ctx.settings.get(moderationSettings).logChannel) await loadCaseNames(ctx, [tempban]);
  await postToLog(ctx, outcomeView(ctx, tempban, outcome), buildIdempotencyKey(tempban, "expired"));
  await closeTempban(ctx, tempban.userId);
}

/** Returns false so that it is called after every failure: one run can get stuck on several cases in turn. */
async function alertAboutStuckCase(ctx: GuildContext, userId: string, { problem }: JobFailure): Promise<false> {
  const entry = await findNextCase(ctx, userId);
  const isNotDue = entry?.state === "active" && Number(entry.expiresAt) > Date.now();
  if (!entry || entry.alerted || isNotDue) return false;
  const alerted = await alertModerators(ctx, entry, "stuck", stuckView(ctx, entry, problem));
  if (alerted) await updateCase(ctx, entry, { alerted });
  return false;
}
