import { type GuildContext, type Person, reportFailure, second } from "edgewise";
import { waitAtMost } from "edgewise/time";
import { fetchBanReason, isSameTimeout } from "./actions.ts";
import { findSuccessor, type LocalContext } from "./cases/local.ts";
import { findActiveTempban } from "./cases/store.ts";
import type { Case, Punishment, UserAction, UserCase } from "./schema.ts";

const lookupTimeout = 2 * second;
/** Discord shortens a long reason. This much of it includes the case's number. */
const comparedReasonLength = 100;

/** A punishment that is in effect right now. */
export interface ActivePunishment extends Punishment {
  /** For a ban, the reason that Discord shows. */
  readonly banReason?: string;
}

export function getActiveTimeout({ member }: Person): ActivePunishment | undefined {
  const endsAt = Date.parse(member?.communication_disabled_until ?? "");
  return endsAt > Date.now() ? { endsAt } : undefined;
}

/** Finds the ban or timeout that this action would replace. It makes a call only for someone who may be banned. */
export async function fetchActivePunishment(
  ctx: GuildContext,
  action: UserAction,
  target: Person,
): Promise<ActivePunishment | undefined> {
  if (action === "timeout") return getActiveTimeout(target);
  if (action !== "ban" || target.member) return undefined;
  const banReason = await fetchBanReason(ctx, target.id);
  if (banReason === undefined) return undefined;
  const tempban = findActiveTempban(ctx, target.id);
  // If Discord shows a different reason than the tempban has, another ban has taken its place.
  if (!tempban?.expiresAt || (tempban.banReason ?? banReason) !== banReason) return { endsAt: null, banReason };
  return { endsAt: tempban.expiresAt.getTime(), caseNumber: tempban.number, caseId: tempban.id, banReason };
}

/** Like `fetchActivePunishment`, for a moderator's action, which goes ahead even if the lookup fails. */
export function findReplacedPunishment(
  ctx: GuildContext,
  action: UserAction,
  target: Person,
): Promise<ActivePunishment | undefined> {
  const lookup = fetchActivePunishment(ctx, action, target).catch((error: unknown) => void reportFailure(ctx, error));
  return waitAtMost(lookupTimeout, lookup);
}

/** Whether the case's ban or timeout is running, is over, or was replaced or lifted by something else. */
export type PunishmentStatus = "running" | "ended" | "changed";

/** The status according to the cases alone, without asking Discord. */
export function getRecordedStatus(ctx: LocalContext, entry: Case): PunishmentStatus {
  const { action, state, expiresAt, isReversed } = entry;
  if ((action !== "ban" && action !== "timeout") || isReversed) return "ended";
  if (state === "active") return "running";
  if (expiresAt && expiresAt.getTime() <= Date.now()) return "ended";
  return (action === "ban" && expiresAt) || findSuccessor(ctx, entry) ? "changed" : "running";
}

/** Whether the ban that Discord shows is the one that this case applied. Pass what `fetchBanReason` returned. */
export function getBanStatus(entry: UserCase, shownReason: string | undefined): PunishmentStatus {
  if (shownReason === undefined) return "ended";
  const normalize = (reason: string): string => reason.replace(/\s/g, "").slice(0, comparedReasonLength);
  const isSame =
    entry.banReason === null
      ? entry.state === "active" || new RegExp(`#${entry.number}\\b`).test(shownReason)
      : normalize(entry.banReason) === normalize(shownReason);
  return isSame ? "running" : "changed";
}

/** Whether the user's current timeout is the one that this case applied. */
export function getTimeoutStatus(entry: UserCase, target: Person | undefined): PunishmentStatus {
  // A timeout resumes if they rejoin, and can't be changed until then.
  if (!target?.member) return "changed";
  const active = getActiveTimeout(target);
  if (!active) return "ended";
  return isSameTimeout(Number(active.endsAt), entry) ? "running" : "changed";
}
