import {
  type APIOverwrite,
  type APIThreadChannel,
  RESTJSONErrorCodes as Code,
  OverwriteType,
} from "discord-api-types/v10";
import {
  type Channel,
  type DiscordError,
  type GuildContext,
  hasDiscordCode,
  type Permission,
  reportFailure,
} from "edgewise";
import { callsLeft } from "edgewise/jobs";
import {
  fetchMember,
  fetchRoleHierarchyForRun,
  listStaffRoleIds,
  type RoleHierarchy,
  toPermissionBits,
} from "edgewise/members";
import { isThread } from "edgewise/messages";
import { awaitAll } from "edgewise/time";
import { listChanges, revertChanges } from "./overwrites.ts";
import { listLockedPermissions, listModeratorRoles, planLock } from "./plan.ts";
import { findLock, type Lock, lockChanges, locks } from "./store.ts";
import { findRefusal, reservedCalls, writeOverwrites } from "./write.ts";

/** At two calls for each channel, this stays under Discord's limit of 50 calls a second. */
const channelsAtOnce = 4;

export interface ChannelProblem {
  readonly channelId: string;
  /** The permissions that the bot needs there. */
  readonly missing: readonly Permission[];
  /** Explains any other refusal. */
  readonly advice?: string;
}

/** Brings channels in line with the server's locks. It is JSON, so that a job can save it between steps. */
export interface ChannelSync {
  /** For Discord's audit log. */
  readonly auditReason: string;
  queue: string[];
  /** The channels that are now locked, if only partly. */
  locked: string[];
  unlocked: string[];
  problems: ChannelProblem[];
  /** Whether each member who has an overwrite of their own is staff, by ID. */
  staffMembers: Record<string, boolean>;
}

interface Outcome {
  readonly result?: "locked" | "unlocked";
  readonly problem?: Omit<ChannelProblem, "channelId">;
}

export function beginSync(auditReason: string): ChannelSync {
  return { auditReason, queue: [], locked: [], unlocked: [], problems: [], staffMembers: {} };
}

/**
 * Updates the next few channels, and returns whether the queue is empty. Each channel gets whatever the locks call for
 * at that moment, so a lock and an unlock that overlap agree on the result, and repeating a step is harmless.
 */
export async function advanceSync(ctx: GuildContext, sync: ChannelSync): Promise<boolean> {
  if (sync.queue.length === 0) return true;
  const hierarchy = await fetchRoleHierarchyForRun(ctx);
  await awaitAll(
    sync.queue.slice(0, channelsAtOnce).map(async (channelId) => {
      const outcome = await ctx.lock(`moderation.lock/${channelId}`, () =>
        syncChannel(ctx, hierarchy, sync, channelId),
      );
      if (!outcome) return;
      sync.queue = sync.queue.filter((id) => id !== channelId);
      if (outcome.result) sync[outcome.result].push(channelId);
      if (outcome.problem) sync.problems.push({ channelId, ...outcome.problem });
    }),
  );
  return sync.queue.length === 0;
}

/** Returns nothing if the channel needs another step, as when this invocation has run out of calls. */
async function syncChannel(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  sync: ChannelSync,
  channelId: string,
): Promise<Outcome | undefined> {
  try {
    const channel = await ctx.discord.channels.get(channelId);
    if ("thread_metadata" in channel && isThread(channel)) return await syncThread(ctx, sync, channel);
    const lock = findLock(ctx, channelId);
    return await (lock ? applyLock(ctx, hierarchy, sync, channel, lock) : restore(ctx, hierarchy, sync, channel));
  } catch (error) {
    if (hasDiscordCode(error, Code.MissingAccess)) return { problem: { missing: ["ViewChannel"] } };
    if (!hasDiscordCode(error, Code.UnknownChannel)) throw error;
    locks.delete(ctx, channelId);
    lockChanges.delete(ctx, channelId);
    return {};
  }
}

async function applyLock(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  sync: ChannelSync,
  channel: Channel,
  { moderatorRoles }: Lock,
): Promise<Outcome | undefined> {
  const { id: channelId, type, permission_overwrites: current = [] } = channel;
  // Planning from the unlocked state makes a second lock, or a retry, save the same original as the first.
  const original = revertChanges(current, lockChanges.get(ctx, channelId) ?? []);
  const staffIds = await listStaffIds(ctx, hierarchy, sync, channel, original);
  // If the lock was lifted during those lookups, the next step sees that.
  if (!staffIds || !findLock(ctx, channelId)) return undefined;
  const { overwrites, uncovered } = planLock({ hierarchy, type, overwrites: original, staffIds, moderatorRoles });
  const changes = listChanges(original, overwrites);
  const gap = uncovered.length > 0 ? { missing: uncovered } : undefined;
  // Saved first, so that a crash can never leave a change that nobody knows how to revert.
  if (changes.length > 0) lockChanges.set(ctx, channelId, changes);

  const update = { channelId, from: current, to: overwrites, reason: sync.auditReason };
  const written = await writeOverwrites(ctx, hierarchy, { ...update, direction: "lock" });
  if (written.status !== "refused") {
    if (written.status === "out-of-calls") return undefined;
    if (changes.length === 0) lockChanges.delete(ctx, channelId);
    return { result: changes.length > 0 ? "locked" : undefined, problem: gap };
  }

  const problem = describeRefusal(ctx, written);
  const isEveryoneLocked = listChanges(written.current, overwrites).every(({ after }) => after.id !== ctx.guildId);
  const hadEffect = listChanges(original, written.current).some(({ after }) => after.id !== hierarchy.bot.id);
  if (isEveryoneLocked && hadEffect) return { result: "locked", problem };
  // A lock that silences nobody isn't worth leaving behind.
  const rolledBack = await restore(ctx, hierarchy, sync, { ...channel, permission_overwrites: [...written.current] });
  return rolledBack && { problem };
}

async function restore(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  { auditReason: reason }: ChannelSync,
  { id: channelId, permission_overwrites: from = [] }: Channel,
): Promise<Outcome | undefined> {
  const changes = lockChanges.get(ctx, channelId);
  if (!changes) return {};
  const to = revertChanges(from, changes);
  const written = await writeOverwrites(ctx, hierarchy, { channelId, from, to, direction: "unlock", reason });
  if (written.status === "refused") return { problem: describeRefusal(ctx, written) };
  if (written.status === "out-of-calls") return undefined;
  lockChanges.delete(ctx, channelId);
  return { result: "unlocked" };
}

/** Only its own lock applies to a thread. A server lock reaches it through its parent's overwrites. */
async function syncThread(ctx: GuildContext, sync: ChannelSync, thread: APIThreadChannel): Promise<Outcome> {
  const locked = locks.get(ctx, thread.id) !== undefined;
  const wasLocked = thread.thread_metadata?.locked ?? false;
  // A thread that someone else locked is theirs to unlock.
  if (!lockChanges.get(ctx, thread.id) && (wasLocked || !locked)) return {};
  lockChanges.set(ctx, thread.id, []);
  // Discord refuses to edit a thread that stays archived.
  const edit = (): Promise<unknown> =>
    ctx.discord.channels.edit(thread.id, { locked, archived: false }, { reason: sync.auditReason });
  const error = locked === wasLocked ? undefined : await findRefusal(edit());
  if (!(error ? wasLocked : locked)) lockChanges.delete(ctx, thread.id);
  if (!error) return { result: locked ? "locked" : "unlocked" };
  const missing: Permission[] = error.code === Code.MissingPermissions ? ["ManageThreads"] : [];
  return { problem: describeRefusal(ctx, { missing, error }) };
}

/** The moderator roles, and the staff among the members whom the lock would silence. Nothing if it ran out of calls. */
async function listStaffIds(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  { staffMembers }: ChannelSync,
  channel: Channel,
  overwrites: readonly APIOverwrite[],
): Promise<string[] | undefined> {
  const roleIds = listModeratorRoles(hierarchy, listStaffRoleIds(ctx));
  const lockedBits = toPermissionBits(listLockedPermissions(channel.type));
  const memberIds = overwrites
    .filter(
      ({ id, type, allow }) => type === OverwriteType.Member && id !== hierarchy.bot.id && BigInt(allow) & lockedBits,
    )
    .map(({ id }) => id);
  for (const id of memberIds.filter((id) => staffMembers[id] === undefined)) {
    if (callsLeft() < reservedCalls) return undefined;
    const found = await fetchMember(ctx, id);
    staffMembers[id] = found?.member.roles.some((roleId) => roleIds.includes(roleId)) ?? false;
  }
  return [...roleIds, ...memberIds.filter((id) => staffMembers[id])];
}

function describeRefusal(
  ctx: GuildContext,
  { missing, error }: { readonly missing: readonly Permission[]; readonly error?: DiscordError },
): Outcome["problem"] {
  return { missing, advice: missing.length === 0 ? reportFailure(ctx, error) : undefined };
}
