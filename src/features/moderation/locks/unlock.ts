import { colors, type GuildContext, job, mention, minute, snowflake, type Translate } from "edgewise";
import { listPersistedEntries } from "edgewise/jobs";
import * as z from "zod";
import { getCase } from "../cases/local.ts";
import { alertModerators } from "../notifications.ts";
import { recordCases } from "../record.ts";
import { type Actor, toCaseAuthor } from "../tasks/actor.ts";
import { task } from "../tasks/task.ts";
import { formatEarlyStop, formatReport } from "../tasks/views.ts";
import { postNotice } from "./notice.ts";
import {
  exemptFromServerLock,
  findLock,
  listChannelsToRestore,
  listLockedChannels,
  lockSchema,
  locks,
  locksName,
} from "./store.ts";
import { advanceSync, beginSync, type ChannelSync } from "./sync.ts";
import { formatChannels, formatUnlockProblems, unlockNoticeView } from "./views.ts";

/** How often to try again when Discord has refused to lift an expired lock. */
const retryInterval = 15 * minute;

interface Unlocking extends ChannelSync {
  /** The channel, or the server. */
  readonly targetId: string;
  /** Who is unlocking it, or the lock that has expired. A retry after an expiry has no lock left to name. */
  readonly cause: { readonly actor: Actor; readonly caseId: string } | { readonly expiredId?: string };
  hasBegun?: boolean;
  noticeChannelId?: string;
}

export const unlockTask = task<Unlocking>({
  name: "moderation.unlock",
  // About a day, because nobody should stay locked out just because an outage was long.
  attempts: 36,
  step(ctx, state) {
    if (!state.hasBegun) {
      removeLock(ctx, state);
      // A second attempt would find the lock gone, and leave its channels as they are.
      ctx.save();
    }
    return advanceSync(ctx, state);
  },
  onEnd(ctx, { cause, targetId, unlocked }) {
    if (!("actor" in cause) || unlocked.length === 0) return;
    const channelId = targetId === ctx.guildId ? undefined : targetId;
    recordCases(ctx, [{ id: cause.caseId, action: "unlock", channelId, ...toCaseAuthor(cause.actor) }]);
  },
  progress: ({ t }, { queue }) =>
    t.plural(queue.length, "Unlocking… {count} channel to go.", "Unlocking… {count} channels to go."),
  report(ctx, state, problem) {
    const warnings = listWarnings(ctx.t, state, problem);
    const advice = warnings.length > 0 && ctx.t("Once that's fixed, run `/unlock` again to finish.");
    return { content: formatReport(formatSummary(ctx, state), ...warnings, advice) };
  },
  log(ctx, state) {
    if ("actor" in state.cause || state.unlocked.length === 0) return undefined;
    return { embeds: [{ title: ctx.t("Lock expired"), description: formatSummary(ctx, state), color: colors.good }] };
  },
  async afterReport(ctx, state, { id, problem }) {
    const { noticeChannelId, unlocked, cause } = state;
    if (!("actor" in cause)) await retryIfStuck(ctx, state, cause.expiredId, problem);
    if (noticeChannelId && unlocked.includes(noticeChannelId)) {
      await postNotice(ctx, noticeChannelId, unlockNoticeView(ctx), `unlock/${id}`);
    }
    if ("actor" in cause) await ctx.outbox.flush();
  },
});

/** Unlocks a timed lock. It reads the expiry when it runs, so it is safe to run at any time. */
export const lockExpiry = job({
  name: "moderation.lock-expiry",
  payload: z.object({ targetId: snowflake }),
  key: ({ targetId }) => targetId,
  async plan(ctx) {
    const entries = await listPersistedEntries(ctx, locksName, lockSchema);
    return entries.flatMap(({ guildId, key: targetId, value: { expiresAt } }) =>
      expiresAt && expiresAt <= ctx.until.getTime()
        ? { guildId, payload: { targetId }, dueAt: new Date(expiresAt) }
        : [],
    );
  },
  async run(ctx, { targetId }) {
    const lock = locks.get(ctx, targetId);
    if (lock && !lock.expiresAt) return undefined;
    if (lock?.expiresAt && lock.expiresAt > Date.now()) return new Date(lock.expiresAt);
    if (!lock && listChannelsToRestore(ctx, targetId).length === 0) return undefined;
    const state = { ...beginSync(ctx.t("Lock expired")), targetId, cause: { expiredId: lock?.id } };
    await unlockTask.start(ctx, `expiry/${lock?.id ?? `${targetId}/${Date.now()}`}`, state);
    return undefined;
  },
});

/** Arms the timer of the target's lock, if that lock is timed. */
export async function scheduleExpiry(ctx: GuildContext, targetId: string): Promise<void> {
  const expiresAt = locks.get(ctx, targetId)?.expiresAt;
  if (expiresAt) await lockExpiry.schedule(ctx, { targetId }, new Date(expiresAt));
}

function removeLock(ctx: GuildContext, state: Unlocking): void {
  const { targetId, cause } = state;
  state.hasBegun = true;
  if (!("actor" in cause) && locks.get(ctx, targetId)?.id !== cause.expiredId) return;
  state.noticeChannelId = findLock(ctx, targetId)?.noticeChannelId;
  locks.delete(ctx, targetId);
  // A moderator means to open the channel, whereas a lock that expires leaves the server's in place.
  if ("actor" in cause) exemptFromServerLock(ctx, targetId);
  state.queue = listChannelsToRestore(ctx, targetId);
}

/** Alerts staff once if an expired lock couldn't be lifted everywhere, and keeps trying. */
async function retryIfStuck(ctx: GuildContext, state: Unlocking, expiredId?: string, problem?: string): Promise<void> {
  const { t } = ctx;
  const { targetId } = state;
  const warnings = listWarnings(t, state, problem);
  if (warnings.length === 0) return;
  // A newer lock needs the timer for itself.
  if (!locks.get(ctx, targetId)) await lockExpiry.schedule(ctx, { targetId }, new Date(Date.now() + retryInterval));
  const entry = expiredId && getCase(ctx, expiredId);
  if (!entry) return;
  const description = [
    ...warnings,
    t("I'll try again every 15 minutes. Once that's fixed, you can also run `/unlock`."),
  ].join("\n");
  const alert = { embeds: [{ title: t("Lock expired"), description, color: colors.caution }] };
  await alertModerators(ctx, entry, "stuck", alert);
}

function formatSummary(ctx: GuildContext, { targetId, unlocked }: Unlocking): string {
  const { t, guildId } = ctx;
  if (targetId === guildId) {
    const summary = t.plural(unlocked.length, "Unlocked {count} channel.", "Unlocked {count} channels.");
    const stillLocked = listLockedChannels(ctx);
    if (stillLocked.length === 0) return summary;
    const channels = formatChannels(t, stillLocked);
    return `${summary} ${t("These were locked separately, so they stay locked: {channels}.", { channels })}`;
  }
  if (unlocked.length === 0) return t("Nothing was unlocked.");
  const summary = t("Unlocked {channel}.", { channel: mention.channel(targetId) });
  if (!locks.get(ctx, guildId)) return summary;
  return `${summary} ${t("The rest of the server is still locked. To unlock it, run `/unlock scope:server`.")}`;
}

function listWarnings(t: Translate, { problems }: Unlocking, problem: string | undefined): string[] {
  return [...formatUnlockProblems(t, problems), formatEarlyStop(t, problem) ?? []].flat();
}
