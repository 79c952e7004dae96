import { findUser, type GuildContext, localMap, minute, type ViewContext } from "edgewise";
import { fetchRoleHierarchy } from "edgewise/members";
import { fetchBanReason } from "./actions.ts";
import { withUserLock } from "./jobs.ts";
import { assertAllowed, executeRequest, type ModerationRequest, type ModerationResult } from "./moderate.ts";
import { getActiveBan, getActiveTimeout, type Punishment } from "./punishment.ts";
import { listOpenCases } from "./store.ts";

interface RecentCase {
  readonly number: number;
  readonly duration?: number;
}

/** Keyed by user and action. A burst of messages is one offense, so repeats within a minute share the first case. */
const recentCases = localMap<RecentCase>("moderation.recent-automatic", { lifetime: minute });

/** Like `moderate`, but it skips rapid repeats and anything that would shorten a punishment. `skipped` says why. */
export async function moderateAutomatically(
  ctx: GuildContext,
  request: ModerationRequest,
): Promise<ModerationResult | { readonly skipped: string }> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  assertAllowed(hierarchy, request);
  return withUserLock(ctx, request.target.id, async () => {
    // Another action may have finished while this one waited for the lock.
    const target = (await findUser(ctx, request.target.id)) ?? request.target;
    const current = { ...request, target };
    const active = await fetchActivePunishment(ctx, current);
    const key = `${target.id}/${request.action}`;
    const skipped = findSkipReason(ctx, current, active, recentCases.get(ctx, key));
    if (skipped) return { skipped };
    const outcome = await executeRequest(ctx, hierarchy, current, "automatic");
    recentCases.set(ctx, key, { number: outcome.entry.number, duration: request.duration });
    return outcome;
  });
}

export function findSkipReason(
  ctx: ViewContext,
  request: ModerationRequest,
  active?: Punishment,
  recent?: RecentCase,
): string | undefined {
  const { action, target, duration = Number.POSITIVE_INFINITY } = request;
  // Once the punishment has been lifted, or they have rejoined, it is a new offense.
  const stillApplies = action === "warn" || (action === "kick" ? !target.member : active !== undefined);
  if (recent && stillApplies && duration <= (recent.duration ?? Number.POSITIVE_INFINITY)) {
    return ctx.t("Case #{number} already covers this.", { number: String(recent.number) });
  }
  if (active && active.endsAt >= Date.now() + duration) {
    return action === "ban"
      ? ctx.t("They're already banned for at least that long.")
      : ctx.t("They already have a longer timeout.");
  }
  const needsMember = action === "kick" || action === "timeout";
  return needsMember && !target.member ? ctx.t("They're no longer in this server.") : undefined;
}

async function fetchActivePunishment(
  ctx: GuildContext,
  { action, target }: ModerationRequest,
): Promise<Punishment | undefined> {
  if (action === "timeout") return getActiveTimeout(target);
  if (action !== "ban" || target.member) return undefined;
  const [banReason, open] = await Promise.all([fetchBanReason(ctx, target.id), listOpenCases(ctx, target.id)]);
  const tempban = open.find(({ state }) => state === "active");
  return getActiveBan(banReason, tempban);
}
