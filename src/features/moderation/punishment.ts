import { type GuildContext, type Person, reportFailure, second } from "edgewise";
import { waitAtMost } from "edgewise/time";
import { fetchBanReason } from "./actions.ts";
import type { Action, Case } from "./schema.ts";

const lookupTimeout = 2 * second;

/** A ban or timeout that is currently in effect. */
export interface Punishment {
  readonly action: "ban" | "timeout";
  /** In epoch milliseconds, or `Infinity` for a permanent ban. */
  readonly endsAt: number;
  /** Set only for a tempban. */
  readonly caseNumber?: number;
}

export function getActiveTimeout({ member }: Person): Punishment | undefined {
  const endsAt = Date.parse(member?.communication_disabled_until ?? "");
  return endsAt > Date.now() ? { action: "timeout", endsAt } : undefined;
}

/** `banReason` is the reason that Discord currently shows. If it differs from the tempban's, that ban was replaced. */
export function getActiveBan(banReason: string | undefined, tempban: Case | undefined): Punishment | undefined {
  if (banReason === undefined) return undefined;
  if (!tempban?.expiresAt || (tempban.banReason ?? banReason) !== banReason) {
    return { action: "ban", endsAt: Number.POSITIVE_INFINITY };
  }
  return { action: "ban", endsAt: tempban.expiresAt.getTime(), caseNumber: tempban.number };
}

/** Finds the punishment that a new case replaces. It is only shown to the moderator, so errors are just logged. */
export async function findReplacedPunishment(
  ctx: GuildContext,
  action: Action,
  target: Person,
  tempban: Case | undefined,
): Promise<Punishment | undefined> {
  if (action === "timeout") return getActiveTimeout(target);
  if (action !== "ban" || (target.member && !tempban)) return undefined;
  const lookup = fetchBanReason(ctx, target.id).catch((error: unknown) => void reportFailure(ctx, error));
  return getActiveBan(await waitAtMost(lookupTimeout, lookup), tempban);
}
