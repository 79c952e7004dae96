import { localMap, type MemberStateMigration } from "../../framework/index.ts";

/** Where the first release kept the members who were waiting for a welcome until they passed screening. */
const inScreening = localMap<true>("welcome.in-screening");

export const migrateMemberState: MemberStateMigration = {
  screening(ctx) {
    const userIds = inScreening.entries(ctx).map(([userId]) => userId);
    for (const userId of userIds) inScreening.delete(ctx, userId);
    return userIds;
  },
};
