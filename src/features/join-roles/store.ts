import { counter, type GuildContext, type MemberData, type MemberState, personalData } from "../../framework/index.ts";
import { getJoinRoles } from "./settings.ts";

// A missing role does not say whether it was never given or taken away on purpose, so each join is settled once.
// The times are counters, which reach Postgres on the hour: a query for each join would keep it awake.

const activeSince = counter("join-roles.since");
const settledAt = counter("join-roles.settled");

const kept = "When you got your join roles stays until you leave, so that a role taken from you is not given again.";
export const joinData: MemberData = { records: { givenAt: personalData.inCounter(settledAt, { kept }) } };

/**
 * Notes when join roles began to apply, or that they no longer do. Those who joined before are left alone.
 * Returns whether they apply.
 */
export function trackActivity(ctx: GuildContext, now = Date.now()): boolean {
  const isActive = getJoinRoles(ctx).length > 0;
  activeSince.set(ctx, "", isActive ? activeSince.get(ctx, "") || now : 0);
  return isActive;
}

export function isOwed(ctx: GuildContext, { id, bot, pending, joinedAt }: MemberState): boolean {
  if (bot || pending || joinedAt === null) return false;
  return joinedAt > settledAt.get(ctx, id) && joinedAt >= activeSince.get(ctx, "");
}

/** As of when they were looked up, so that a join since then is still owed. */
export function settle(ctx: GuildContext, { id, joinedAt }: MemberState, seenAt: number): void {
  settledAt.set(ctx, id, Math.max(seenAt, joinedAt ?? 0));
}

/** News of a leave may come late, after their next join was settled. */
export function forget(ctx: GuildContext, userId: string, leftAt: number): void {
  if (settledAt.get(ctx, userId) < leftAt) settledAt.set(ctx, userId, 0);
}
