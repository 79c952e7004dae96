import { type MemberData, personalData } from "edgewise";
import { listIncidentsOfUser } from "./incidents/store.ts";
import { handledNames } from "./names.ts";

const kept = "Members can't delete their moderation history.";

export const memberData: MemberData = {
  records: {
    incidents: {
      kept,
      read: (ctx, userId) =>
        listIncidentsOfUser(ctx, userId).map(({ startedAt, filters, action, messageIds, name, isWatched }) => ({
          at: new Date(startedAt).toJSON(),
          filters,
          action,
          messageIds,
          name: name?.shown,
          isWatched,
        })),
    },
    filteredName: personalData.inStorage(handledNames, { kept }),
  },
};
