import {
  fetchRoleHierarchy,
  findUser,
  type GuildContext,
  localMap,
  minute,
  type ViewContext,
} from "../../framework/index.ts";
import { standingBanReason } from "./actions.ts";
import { assertAllowed, carryOut, type Order, type Outcome } from "./moderate.ts";
import { type Punishment, runningBan, runningTimeout } from "./punishment.ts";
import { withUserLock } from "./review.ts";
import { openCasesOf } from "./store.ts";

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
export async function moderateAutomatically(ctx: GuildContext, order: Order): Promise<Outcome | Skipped> {
  const standing = await fetchRoleHierarchy(ctx);
  assertAllowed(standing, order);
  return withUserLock(ctx, order.target.id, async () => {
    // Another action may have finished while this one waited for the lock.
    const target = (await findUser(ctx, order.target.id)) ?? order.target;
    const current = { ...order, target };
    const running = await findRunning(ctx, current);
    const skipped = reasonToSkip(ctx, current, running, recentCases.get(ctx, keyOf(order)));
    if (skipped) return { skipped };
    const outcome = await carryOut(ctx, standing, current, "automatic");
    recentCases.set(ctx, keyOf(order), { number: outcome.entry.number, duration: order.duration });
    return outcome;
  });
}

const keyOf = ({ target, action }: Order): string => `${target.id}/${action}`;

export function reasonToSkip(
  ctx: ViewContext,
  order: Order,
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

async function findRunning(ctx: GuildContext, { action, target }: Order): Promise<Punishment | undefined> {
  if (action === "timeout") return runningTimeout(target);
  if (action !== "ban" || target.member) return undefined;
  const [banReason, open] = await Promise.all([
    standingBanReason(ctx, { userId: target.id }),
    openCasesOf(ctx, target.id),
  ]);
  return runningBan(
    banReason,
    open.find(({ state }) => state === "active"),
  );
}
