import { confirmation, mention, staleComponentError } from "edgewise";
import * as z from "zod";

export type Decision = "approved" | "cancelled" | "expired";

/** Kept in memory, like the answers that are waiting. After a restart there is nothing left to approve. */
export const pendingApprovals = new Map<string, (decision: Decision) => void>();

export const approval = confirmation({
  name: "ai.approve",
  label: "Approve",
  state: z.object({ id: z.string(), title: z.string() }),
  run(ctx, { id, title }) {
    const decide = pendingApprovals.get(id);
    if (!decide) throw staleComponentError();
    decide("approved");
    return ctx.t("{user} approved `{title}`.", { user: mention.user(ctx.user.id), title });
  },
  onCancel: ({ id }) => pendingApprovals.get(id)?.("cancelled"),
});
