import type { BanRecord, BanRequest, Evidence } from "../evidence.ts";
import { findInEffect } from "./model.ts";

const neverBanned: BanRequest = { told: "done", from: 0, to: 0, lasts: 0 };

/** For each ban or unban that may be in effect at that time, whether it leaves the user unbanned. */
function listUnbannedStates({ orders }: BanRecord, at: number): boolean[] {
  return findInEffect([neverBanned, ...orders], at).map(({ from, lasts }) => from + lasts <= at);
}

export function* findOverdueBans({ bans, at }: Evidence): Generator<string> {
  for (const record of bans) {
    if (record.isBanned && !listUnbannedStates(record, at).includes(false)) yield `${record.subject} is still banned`;
  }
}

export function* findEarlyUnbans({ bans, at }: Evidence): Generator<string> {
  for (const record of bans) {
    if (record.lifts.some((liftedAt) => !listUnbannedStates(record, liftedAt).includes(true))) {
      yield `${record.subject} was unbanned while a ban stood`;
    } else if (!record.isBanned && !listUnbannedStates(record, at).includes(true)) {
      yield `${record.subject} should be banned, and is not`;
    }
  }
}
