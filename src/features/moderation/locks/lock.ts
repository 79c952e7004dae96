import { type GuildContext, mention, timestamp } from "edgewise";
import { computePermissions, fetchRoleHierarchyForRun, findMissingPermissions } from "edgewise/members";
import { awaitAll } from "edgewise/time";
import { type Reservation, settleDrasticActions } from "../policy/limit.ts";
import { recordCases } from "../record.ts";
import { type Actor, buildAuditReason, toCaseAuthor } from "../tasks/actor.ts";
import { task } from "../tasks/task.ts";
import { formatEarlyStop, formatReport } from "../tasks/views.ts";
import { postNotice } from "./notice.ts";
import { listLockedPermissions } from "./plan.ts";
import { addLock, lockChanges, locks, withdrawLock } from "./store.ts";
import { advanceSync, beginSync, type ChannelSync } from "./sync.ts";
import { scheduleExpiry } from "./unlock.ts";
import { formatProblems, lockNoticeView } from "./views.ts";

export interface LockRequest extends Actor {
  /** Leave it out to lock the whole server. */
  readonly channelId?: string;
  /** In milliseconds. Without it, the lock lasts until someone lifts it. */
  readonly duration?: number;
  /** Where to tell members about the lock. */
  readonly noticeChannelId?: string;
}

interface Locking extends ChannelSync {
  /** The ID of the lock and of its case. */
  readonly id: string;
  readonly request: LockRequest;
  readonly createdAt: number;
  readonly expiresAt?: number;
  readonly reservation?: Reservation;
  hasBegun?: boolean;
  isScheduled?: boolean;
  replacesEarlier?: boolean;
  /** Discord doesn't list the channels that the bot can't see. */
  mayMissChannels?: boolean;
}

export function beginLocking(ctx: GuildContext, id: string, request: LockRequest): Locking {
  const createdAt = Date.now();
  const expiresAt = request.duration === undefined ? undefined : createdAt + request.duration;
  return { ...beginSync(buildAuditReason(ctx, "lock", request)), id: `lock/${id}`, request, createdAt, expiresAt };
}

export const lockTask = task<Locking>({
  name: "moderation.lock",
  async step(ctx, state) {
    if (!state.hasBegun) {
      await saveLock(ctx, state);
      ctx.save();
    }
    // If it has been lifted already, the unlock takes care of the channels so far.
    if (!locks.get(ctx, getTargetId(ctx, state))) return true;
    if (!state.isScheduled) await scheduleExpiry(ctx, getTargetId(ctx, state));
    state.isScheduled = true;
    return advanceSync(ctx, state);
  },
  onEnd(ctx, state) {
    const { id, request, locked, queue, createdAt, expiresAt, reservation } = state;
    // If it stopped early, a change that Discord never confirmed may still have taken effect.
    const hadEffect = locked.length > 0 || queue.some((channelId) => lockChanges.get(ctx, channelId));
    if (reservation) settleDrasticActions(ctx, reservation, Number(hadEffect));
    if (!hadEffect) {
      if (isCurrent(ctx, state)) withdrawLock(ctx, getTargetId(ctx, state));
      return;
    }
    const period = { createdAt: new Date(createdAt), expiresAt: expiresAt ? new Date(expiresAt) : undefined };
    recordCases(ctx, [{ id, action: "lock", channelId: request.channelId, ...period, ...toCaseAuthor(request) }]);
  },
  progress: ({ t }, { locked }) =>
    t.plural(locked.length, "Locking… {count} channel so far.", "Locking… {count} channels so far."),
  report: (ctx, state, problem) => ({
    content: formatReport(formatSummary(ctx, state), ...listWarnings(ctx, state, problem)),
  }),
  async afterReport(ctx, state) {
    const { id, request, locked, expiresAt } = state;
    const { channelId, noticeChannelId, reason } = request;
    const notice = lockNoticeView(ctx, channelId === undefined, expiresAt, reason);
    const needsNotice = noticeChannelId && locked.length > 0 && isCurrent(ctx, state);
    await awaitAll([
      needsNotice ? postNotice(ctx, noticeChannelId, notice, id) : Promise.resolve(),
      // This may be an earlier lock, if the new one was withdrawn.
      scheduleExpiry(ctx, getTargetId(ctx, state)),
      // The saved overwrites can't be recovered from Discord, so they don't wait for the hourly write.
      ctx.outbox.flush(),
    ]);
  },
});

function getTargetId({ guildId }: GuildContext, { request }: Locking): string {
  return request.channelId ?? guildId;
}

function isCurrent(ctx: GuildContext, state: Locking): boolean {
  return locks.get(ctx, getTargetId(ctx, state))?.id === state.id;
}

async function saveLock(ctx: GuildContext, state: Locking): Promise<void> {
  const { id, request, expiresAt } = state;
  const { channelId, moderator, noticeChannelId } = request;
  const [{ server, bot }, queue] = await Promise.all([
    fetchRoleHierarchyForRun(ctx),
    channelId ? [channelId] : listLockableChannels(ctx),
  ]);
  const targetId = getTargetId(ctx, state);
  state.queue = queue;
  state.replacesEarlier = locks.get(ctx, targetId) !== undefined;
  state.mayMissChannels = findMissingPermissions(computePermissions(server, bot), ["Administrator"]).length > 0;
  state.hasBegun = true;
  addLock(ctx, targetId, { id, expiresAt, noticeChannelId, moderatorRoles: moderator?.member.roles ?? [] });
}

/** The most recently active channels come first, because that's where a raid is. */
async function listLockableChannels({ discord, guildId }: GuildContext): Promise<string[]> {
  const channels = await discord.guilds.getChannels(guildId);
  return channels
    .filter(({ type }) => listLockedPermissions(type).length > 0)
    .map((channel) => ({
      id: channel.id,
      activity: Number(("last_message_id" in channel && channel.last_message_id) || 0),
    }))
    .sort((a, b) => b.activity - a.activity)
    .map(({ id }) => id);
}

function formatSummary(ctx: GuildContext, state: Locking): string {
  const { t } = ctx;
  const { request, locked, problems, queue, expiresAt } = state;
  if (locked.length === 0) {
    return problems.length + queue.length > 0 || state.unlocked.length > 0
      ? t("Nothing was locked.")
      : t("There's nothing to lock, because only staff can send messages there.");
  }
  const sentences = [
    request.channelId
      ? t("Locked {channel}.", { channel: mention.channel(request.channelId) })
      : t.plural(locked.length, "Locked {count} channel.", "Locked {count} channels."),
  ];
  if (!isCurrent(ctx, state)) sentences.push(t("That lock has since been lifted or replaced."));
  else if (expiresAt) sentences.push(t("The lock ends {when}.", { when: timestamp(expiresAt) }));
  else if (request.channelId) sentences.push(t("To lift the lock, run `/unlock`."));
  else sentences.push(t("To lift the lock, run `/unlock scope:server`."));
  if (state.replacesEarlier) sentences.push(t("It replaces the earlier lock."));
  if (!request.channelId && state.mayMissChannels) sentences.push(t("Channels that I can't see aren't included."));
  return sentences.join(" ");
}

function listWarnings({ t }: GuildContext, { problems, locked }: Locking, problem: string | undefined): string[] {
  const partly = problems.filter(({ channelId }) => locked.includes(channelId));
  const failed = problems.filter(({ channelId }) => !locked.includes(channelId));
  const warnings = [
    ...formatProblems(t, failed, (channels) => t("I couldn't lock {channels}.", { channels })),
    ...formatProblems(t, partly, (channels) => t("I could only partly lock {channels}.", { channels })),
    formatEarlyStop(t, problem) ?? [],
  ].flat();
  return warnings.length > 0 ? [...warnings, t("Once that's fixed, run `/lock` again to finish.")] : [];
}
