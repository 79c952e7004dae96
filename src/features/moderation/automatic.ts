import {
  fetchRoleHierarchy,
  findUser,
  type GuildContext,
  localMap,
  minute,
  type ViewContext,
} from "../../framework/index.ts";
import { fetchBanReason } from "./actions.ts";
import { withUserLock } from "./jobs.ts";
import { assertAllowed, executeRequest, type ModerationRequest, type ModerationResult } from "./moderate.ts";
import { getActiveBan, getActiveTimeout, type Punishment } from "./punishment.ts";
import { listOpenCases } from "./store.ts";

/** Nothing was done. The sentence says why. */
export interface Skipped {
  readonly skipped: string;
}

interface RecentCase {
  readonly number: number;
  readonly duration?: number;
}

/** By user and action. A burst of messages is one offense, so repeats within the lifetime join the first case. */
const recentCases = localMap<RecentCase>("moderation.recent-automatic", { lifetime: minute });

/** `moderate` for an action that no person decided on. It never shortens a punishment, and merges quick repeats. */
export async function moderateAutomatically(
  ctx: GuildContext,
  order: ModerationRequest,
): Promise<ModerationResult | Skipped> {
  const standing = await fetchRoleHierarchy(ctx);
  assertAllowed(standing, order);
  return withUserLock(ctx, order.target.id, async () => {
    // Another action may have finished while this one waited for the lock.
    const target = (await findUser(ctx, order.target.id)) ?? order.target;
    const current = { ...order, target };
    const running = await fetchActivePunishment(ctx, current);
    const skipped = findSkipReason(ctx, current, running, recentCases.get(ctx, getRecentCaseKey(order)));
    if (skipped) return { skipped };
    const outcome = await executeRequest(ctx, standing, current, "automatic");
    recentCases.set(ctx, getRecentCaseKey(order), { number: outcome.entry.number, duration: order.duration });
    return outcome;
  });
}

const getRecentCaseKey = ({ target, action }: ModerationRequest): string => `${target.id}/${action}`;

export function findSkipReason(
  ctx: ViewContext,
  order: ModerationRequest,
  running?: Punishment,
  recent?: RecentCase,
): string | undefined {
  const { action, target, duration = Number.POSITIVE_INFINITY } = order;
  // Once the punishment has been lifted, or they have rejoined, it is a new offense.
  const stillApplies = action === "warn" || (action === "kick" ? !target.member : running !== undefined);
  if (recent && stillApplies && duration <= (recent.duration ?? Number.POSITIVE_INFINITY)) {
    return ctx.t("Case #{number} already covers this.", { number: String(recent.number) });
  }
  if (running && running.endsAt >= Date.now() + duration) {
    return action === "ban"
      ? ctx.t("They are already banned for at least that long.")
      : ctx.t("They are already timed out for longer than that.");
  }
  const needsMember = action === "kick" || action === "timeout";
  return needsMember && !target.member ? ctx.t("They are no longer in this server.") : undefined;
}

async function fetchActivePunishment(
  ctx: GuildContext,
  { action, target }: ModerationRequest,
): Promise<Punishment | undefined> {
  if (action === "timeout") return getActiveTimeout(target);
  if (action !== "ban" || target.member) return undefined;
  const [banReason, open] = await Promise.all([
    fetchBanReason(ctx, { userId: target.id }),
    listOpenCases(ctx, target.id),
  ]);
  return getActiveBan(
    banReason,
    open.find(({ state }) => state === "active"),
  );
}
