import type { MemberContext } from "edgewise";
import { confirmationTimeout } from "edgewise/messages";
import { approval, type Decision, pendingApprovals } from "./components.ts";
import type { Presenter } from "./presenter.ts";
import { type Proposal, proposalView } from "./views.ts";

/** Shows the command that would run, and waits for the decision of the member who asked. */
export async function requestApproval(ctx: MemberContext, presenter: Presenter, proposal: Proposal): Promise<Decision> {
  await presenter.flush();
  const id = crypto.randomUUID();
  const title = ctx.t.command(proposal.route.name);
  const { promise, resolve } = Promise.withResolvers<Decision>();
  pendingApprovals.set(id, resolve);
  const timer = setTimeout(() => resolve("expired"), confirmationTimeout);
  try {
    const messageId = await presenter.post(approval.ask(ctx, { id, title }, proposalView(ctx, proposal)));
    const decision = await promise;
    if (decision === "expired") {
      const content = ctx.t("`{title}` wasn't approved in time, so nothing was changed.", { title });
      await presenter.stream.edit(messageId, { content });
    }
    return decision;
  } finally {
    clearTimeout(timer);
    pendingApprovals.delete(id);
  }
}
