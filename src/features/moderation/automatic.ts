import { findUser, type GuildContext, localMap, minute, type ViewContext } from "edgewise";
import type { RoleHierarchy } from "edgewise/members";
import { executeRequest, type ModerationRequest, type ModerationResult } from "./execute.ts";
import { formatCaseNumber } from "./format.ts";
import { fetchActivePunishment } from "./punishment.ts";
import type { Punishment } from "./schema.ts";
import { withUserLock } from "./user-lock.ts";

interface RecentCase {
  readonly number: number;
  readonly duration?: number;
}

/** An automatic action's case, or the reason why it was skipped. */
export type AutomaticResult = ModerationResult | { readonly skipped: string };

/** Keyed by user and action. A burst of messages is one offense, so repeats within a minute share the first case. */
const recentCases = localMap<RecentCase>("moderation.recent-automatic", { lifetime: minute });

/** Like `moderateAutomatically`, but for a request that has been checked, and without escalation. */
export async function punishAutomatically(
  ctx: GuildContext,
  request: ModerationRequest,
  hierarchy: RoleHierarchy,
): Promise<AutomaticResult> {
  return withUserLock(ctx, request.target.id, async () => {
    // Another action may have finished while this one waited for the lock.
    const target = (await findUser(ctx, request.target.id)) ?? request.target;
    const current = { ...request, target };
    const active = await fetchActivePunishment(ctx, request.action, target);
    const key = `${target.id}/${request.action}`;
    const skipped = findSkipReason(ctx, current, active, recentCases.get(ctx, key));
    if (skipped) return { skipped };
    const outcome = await executeRequest(ctx, current, { hierarchy, replaced: active, isAutomatic: true });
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
    return ctx.t("Case #{number} already covers this.", { number: formatCaseNumber(recent) });
  }
  if (active && (active.endsAt ?? Number.POSITIVE_INFINITY) >= Date.now() + duration) {
    return action === "ban"
      ? ctx.t("They're already banned for at least that long.")
      : ctx.t("They already have a longer timeout.");
  }
  const needsMember = action === "kick" || action === "timeout";
  return needsMember && !target.member ? ctx.t("They're no longer in this server.") : undefined;
}
