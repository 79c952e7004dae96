// Takes over what release 8d577c1 stored.
import { localMap, localValue } from "edgewise";
import { type MemberStateMigration, takeEntries } from "edgewise/members";
import { counting } from "./voice-time.ts";

/** By user ID, since when their time in voice has been running. */
const stays = localMap<number>("weekly.stays");
const lastHeard = localValue<number>("weekly.heard");

export const migrateMemberState: MemberStateMigration = {
  voice(ctx) {
    const entries = takeEntries(ctx, stays);
    lastHeard.delete(ctx);
    if (entries.length > 0) counting.set(ctx, { since: Math.min(...entries.map(([, since]) => since)) });
    return entries.map(([userId, changedAt]) => ({ userId, changedAt, deafened: false }));
  },
};
