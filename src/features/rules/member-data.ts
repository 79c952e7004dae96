import { type MemberData, personalData } from "edgewise";
import { pendingEvents } from "./dispatch.ts";
import { history } from "./history.ts";
import { runs } from "./run.ts";
import { ruleRows } from "./schema.ts";

export const memberData: MemberData = {
  records: {
    authored: personalData.inRows(ruleRows.authorId, {
      kept: "Rules run with their author's permissions, so you'll stay listed as a rule's author until someone else saves it.",
      omit: [ruleRows.definition],
    }),
    // Export only the event. The rest of a run includes the rule, which may contain a webhook URL.
    waitingRuns: {
      kept: "A delayed rule that involves you is still pending. The related data will be deleted when the rule finishes.",
      read: (ctx, userId) =>
        [...runs.entries(ctx), ...pendingEvents.entries(ctx)].flatMap(([, { happening: event }]) =>
          event.user.id === userId ? [event] : [],
        ),
    },
    recentRuns: {
      read: (ctx, userId) =>
        history
          .entries(ctx)
          .flatMap(([, past]) => past.filter((run) => run.userId === userId))
          .map(({ at, outcome }) => ({ at: new Date(at), outcome })),
      erase(ctx, userId) {
        for (const [ruleId, past] of history.entries(ctx)) {
          const others = past.filter((run) => run.userId !== userId);
          if (others.length < past.length) history.set(ctx, ruleId, others);
        }
      },
    },
  },
};
