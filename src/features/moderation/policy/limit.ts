import { type GuildContext, localMap, type MemberContext, UserError } from "edgewise";
import { fetchRoleHierarchy } from "edgewise/members";
import { limitSettings } from "./settings.ts";

// Limits what a stolen moderator account can do. Room is reserved before Discord is called, so that concurrent
// commands can't all slip through, and whatever wasn't carried out is given back afterwards.

const usersPerBulkAction = 20;

interface Usage {
  readonly id: string;
  readonly at: number;
  readonly count: number;
}

const usageByModerator = localMap<Usage[]>("moderation.drastic-actions");

interface Moderator {
  readonly server: { readonly owner_id: string };
  readonly userId: string;
}

/** Room for drastic actions that are about to be carried out. It is JSON, so a job can settle it. */
export interface Reservation {
  readonly id: string;
  readonly userId: string;
}

/** How many drastic actions it counts as to ban or unban this many users at once. */
export function getBulkCost(users: number): number {
  return Math.ceil(users / usersPerBulkAction);
}

/** Counts these actions against the caller's limit, or throws a `UserError` if they don't fit. */
export async function reserveDrasticActions(ctx: MemberContext, count = 1): Promise<Reservation> {
  const { server } = await fetchRoleHierarchy(ctx);
  return reserve(ctx, { server, userId: ctx.user.id }, count);
}

function reserve(ctx: GuildContext, { server, userId }: Moderator, count: number): Reservation {
  const { limit, period } = ctx.settings.get(limitSettings);
  const id = crypto.randomUUID();
  if (limit === 0 || userId === server.owner_id) return { id, userId };
  if (count > limit) {
    throw new UserError(
      "This server's limit on drastic actions lets you ban or unban up to {max} users at a time. Choose fewer, or ask an admin to raise the limit in `/config`.",
      { max: limit * usersPerBulkAction },
    );
  }
  const now = Date.now();
  const recent = (usageByModerator.get(ctx, userId) ?? []).filter(({ at }) => at > now - period);
  const blocking = findBlockingUsage(recent, limit - count);
  if (blocking) {
    throw new UserError(
      "That would exceed this server's limit on drastic actions ({limit} per moderator in {period}). Try again in {wait}, or ask an admin to raise the limit in `/config`.",
      { limit, period: { duration: period }, wait: { duration: blocking.at + period - now } },
    );
  }
  usageByModerator.set(ctx, userId, [...recent, { id, at: now, count }], period);
  return { id, userId };
}

/** Replaces the reserved count with the number of actions that were carried out. It is safe to repeat. */
export function settleDrasticActions(ctx: GuildContext, { id, userId }: Reservation, count: number): void {
  const recent = usageByModerator.get(ctx, userId);
  if (!recent) return;
  const settled = recent.map((usage) => (usage.id === id ? { ...usage, count } : usage));
  usageByModerator.set(ctx, userId, settled, ctx.settings.get(limitSettings).period);
}

/** Runs one drastic action within the moderator's limit. It doesn't count if it throws. */
export async function withDrasticLimit<T>(ctx: GuildContext, moderator: Moderator, run: () => Promise<T>): Promise<T> {
  const reservation = reserve(ctx, moderator, 1);
  try {
    return await run();
  } catch (error) {
    settleDrasticActions(ctx, reservation, 0);
    throw error;
  }
}

/** The newest usage that has to expire before the total is at most `allowed`. */
function findBlockingUsage(oldestFirst: readonly Usage[], allowed: number): Usage | undefined {
  let total = 0;
  for (const usage of oldestFirst.toReversed()) {
    total += usage.count;
    if (total > allowed) return usage;
  }
  return undefined;
}
