import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  DiscordError,
  type GuildContext,
  ignoreDiscordErrors,
  type JobContext,
  job,
  type Message,
  reportFailure,
  second,
  snowflake,
} from "../../framework/index.ts";
import { actions, fetchBanReason, notPerformed, performed } from "./actions.ts";
import { alertModerators, buildIdempotencyKey, postToLog } from "./notifications.ts";
import type { Case } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import {
  closeTempban,
  confirmCase,
  discardCase,
  listOpenCases,
  listUsersDue,
  markAlerted,
  saveBanReason,
} from "./store.ts";
import { expiredView, failedView, loadCaseNames, logView, manuallyEndedView, stuckView } from "./views.ts";

/** A call that we gave up on may still land. After this long it will not. */
const lateEffectWindow = 40 * second;
/** About 15 s of retries: a blip is not worth an alert. */
const attemptsBeforeAlert = 5;

/** One at a time for each user, or an expiring tempban could lift the ban that replaces it. */
export function withUserLock<T>(ctx: GuildContext, userId: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`moderation/${userId}`, work);
}

/** Does what a user's open cases call for, going by Postgres and Discord alone, so it is safe to run at any time. */
export const review = job({
  name: "moderation.review",
  payload: z.object({ userId: snowflake }),
  key: ({ userId }) => userId,
  async plan(ctx) {
    const due = await listUsersDue(ctx);
    return due.map(({ guildId, userId, dueAt }) => ({ guildId, payload: { userId }, dueAt }));
  },
  run: (ctx, { userId }) => withUserLock(ctx, userId, () => reviewUser(ctx, userId)),
});

async function reviewUser(ctx: JobContext, userId: string): Promise<Date | undefined> {
  for (;;) {
    const open = await listOpenCases(ctx, userId);
    // Pending cases first: one of them may be a ban that replaces the active tempban.
    const pending = open.filter(({ state }) => state === "pending");
    // Of several tries at the same, the last: its effect would pass for that of the others.
    const entry = pending.findLast(({ action }) => action === pending[0]?.action) ?? open[0];
    if (!entry) return undefined;
    try {
      const notBefore = await (entry.state === "pending" ? resolvePendingCase(ctx, entry) : reviewTempban(ctx, entry));
      if (notBefore || entry.state === "active") return notBefore;
    } catch (error) {
      await alertIfStuck(ctx, entry, error);
      throw error;
    }
  }
}

export async function confirmPerformed(ctx: GuildContext, entry: Case): Promise<void> {
  await confirmCase(ctx, entry, performed.numbers(ctx));
  performed.delete(ctx, entry);
}

/** Confirms or discards a case whose outcome was lost, or says when to look again. */
async function resolvePendingCase(ctx: JobContext, entry: Case): Promise<Date | undefined> {
  if (notPerformed.has(ctx, entry)) {
    await discardCase(ctx, entry);
  } else if (performed.has(ctx, entry) || (await actions[entry.action].tookEffect(ctx, entry))) {
    performed.add(ctx, entry);
    await loadCaseNames(ctx, [entry]);
    // First, since no retry comes back to a confirmed case.
    await alertModerators(ctx, entry, logView(ctx, entry), buildIdempotencyKey(entry, "opened"));
    await confirmPerformed(ctx, entry);
  } else {
    const certainAt = entry.createdAt.getTime() + lateEffectWindow;
    if (Date.now() < certainAt) return new Date(certainAt);
    await loadCaseNames(ctx, [entry]);
    await alertModerators(ctx, entry, failedView(ctx, entry), buildIdempotencyKey(entry, "failed"));
    await discardCase(ctx, entry);
  }
  return undefined;
}

/**
 * Closes a tempban that someone has lifted or replaced by hand, lifts one that is due, or says when to look again.
 * It asks Discord before every unban, so a ban made by hand stands even if no event told of it.
 */
async function reviewTempban(ctx: JobContext, tempban: Case): Promise<Date | undefined> {
  const endsAt = tempban.expiresAt ?? tempban.createdAt;
  if (endsAt.getTime() <= Date.now()) {
    const isReplaced = (await fetchBanStatus(ctx, tempban)) === "replaced";
    await (isReplaced ? closeManuallyEnded(ctx, tempban, "replaced") : liftTempban(ctx, tempban));
    return undefined;
  }
  try {
    const fate = await fetchBanStatus(ctx, tempban);
    if (fate === "stands") return endsAt;
    // A ban that was never seen may only be slow to show.
    const certainAt = tempban.createdAt.getTime() + lateEffectWindow;
    if (tempban.banReason === null && Date.now() < certainAt) return new Date(Math.min(certainAt, endsAt.getTime()));
    await closeManuallyEnded(ctx, tempban, fate);
    return undefined;
  } catch (error) {
    // A long back-off could run past the expiry, where Discord is asked again anyway.
    if (ctx.attempt < attemptsBeforeAlert - 1) throw error;
    reportFailure(ctx, error);
    return endsAt;
  }
}

async function fetchBanStatus(ctx: JobContext, tempban: Case): Promise<"stands" | "lifted" | "replaced"> {
  const reason = await fetchBanReason(ctx, tempban);
  if (reason === undefined) return "lifted";
  if (tempban.banReason !== null) return reason === tempban.banReason ? "stands" : "replaced";
  await saveBanReason(ctx, tempban, reason);
  return "stands";
}

async function closeManuallyEnded(ctx: JobContext, tempban: Case, how: "lifted" | "replaced"): Promise<void> {
  await logAndClose(ctx, tempban, () => manuallyEndedView(ctx, tempban, how));
}

/** The case closes only once the ban is gone. */
async function liftTempban(ctx: JobContext, tempban: Case): Promise<void> {
  const reason = ctx.t("Case #{number}: tempban expired", { number: String(tempban.number) });
  await ignoreDiscordErrors(ctx.discord.guilds.unbanUser(ctx.guildId, tempban.userId, { reason }), Code.UnknownBan);
  await logAndClose(ctx, tempban, () => expiredView(ctx, tempban));
}

async function logAndClose(ctx: JobContext, tempban: Case, view: () => Message): Promise<void> {
  if (ctx.settings.get(moderationSettings).logChannel) await loadCaseNames(ctx, [tempban]);
  await postToLog(ctx, view(), buildIdempotencyKey(tempban, "expired"));
  await closeTempban(ctx, tempban.userId);
}

async function alertIfStuck(ctx: JobContext, entry: Case, error: unknown): Promise<void> {
  const isRefusal = error instanceof DiscordError && error.status === 403;
  const isRunning = entry.state === "active" && Number(entry.expiresAt) > Date.now();
  if (isRunning || entry.alerted || !(isRefusal || ctx.attempt >= attemptsBeforeAlert)) return;
  const alert = stuckView(ctx, entry, reportFailure(ctx, error));
  if (await alertModerators(ctx, entry, alert, buildIdempotencyKey(entry, "stuck"))) await markAlerted(ctx, entry);
}
