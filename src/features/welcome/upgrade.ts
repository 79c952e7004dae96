import { localMap } from "edgewise";
import { type MemberStateMigration, takeEntries } from "edgewise/members";
import { deferred } from "./store.ts";

/** Where the first release kept the members who were waiting for a welcome until they passed screening. */
const inScreening = localMap<true>("welcome.in-screening");

export const migrateMemberState: MemberStateMigration = {
  screening(ctx) {
    const userIds = takeEntries(ctx, inScreening).map(([userId]) => userId);
    for (const userId of userIds) deferred.set(ctx, userId, true);
    return userIds;
  },
};
