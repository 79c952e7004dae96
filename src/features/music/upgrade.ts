// Takes over what release 8d577c1 stored.
import { localMap } from "edgewise";
import { type MemberStateMigration, takeEntries } from "edgewise/members";
import { featureId } from "./settings.ts";

/** Voice channel IDs, by user ID. They were not updated while the feature was off. */
const seats = localMap<string>("music.seats");

export const migrateMemberState: MemberStateMigration = {
  voice(ctx) {
    const entries = takeEntries(ctx, seats).map(([userId, channelId]) => ({ userId, channelId }));
    return ctx.settings.isOn(featureId) ? entries : [];
  },
};
