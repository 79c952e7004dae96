import type { BanOrder, BanRecord, Evidence } from "../evidence.ts";
import { inForce } from "./model.ts";

const neverBanned: BanOrder = { told: "done", from: 0, to: 0, lasts: 0 };

/** For each ban or unban that may be in effect at that time, whether it leaves the user unbanned. */
function verdictsAt({ orders }: BanRecord, at: number): boolean[] {
  return inForce([neverBanned, ...orders], at).map(({ from, lasts }) => from + lasts <= at);
}

export function* bansOverdue({ bans, at }: Evidence): Generator<string> {
  for (const record of bans) {
    if (record.isBanned && !verdictsAt(record, at).includes(false)) yield `${record.subject} is still banned`;
  }
}

export function* bansLifted({ bans, at }: Evidence): Generator<string> {
  for (const record of bans) {
    if (record.lifts.some((liftedAt) => !verdictsAt(record, liftedAt).includes(true))) {
      yield `${record.subject} was unbanned while a ban stood`;
    } else if (!record.isBanned && !verdictsAt(record, at).includes(true)) {
      yield `${record.subject} should be banned, and is not`;
    }
  }
}
