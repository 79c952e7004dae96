// Takes over what release 8d577c1 stored.
import { localMap, localValue, type MemberStateMigration } from "../../framework/index.ts";
import { countingSince } from "./voice-time.ts";

/** By user ID, since when their time in voice has been running. */
const stays = localMap<number>("weekly.stays");
const lastHeard = localValue<number>("weekly.heard");

export const migrateMemberState: MemberStateMigration = {
  voice(ctx) {
    const entries = stays.entries(ctx);
    for (const [userId] of entries) stays.delete(ctx, userId);
    lastHeard.delete(ctx);
    if (entries.length > 0) countingSince.set(ctx, Math.min(...entries.map(([, since]) => since)));
    return entries.map(([userId, changedAt]) => ({ userId, changedAt, deafened: false }));
  },
};
