import { parseComponentName } from "../components/custom-id.ts";
import { type CallerContext, isInServer } from "../context.ts";
import type { CommandResult, ModalReply, Reply } from "../replies/reply.ts";

/** If the reply is a modal, lets its form make final changes. Any other reply is returned as it is. */
export async function prepareModal<Result extends CommandResult | Reply>(
  ctx: CallerContext,
  reply: Result,
): Promise<Result | ModalReply> {
  if (!isModal(reply) || !isInServer(ctx)) return reply;
  const { component } = ctx.bot.components.get(parseComponentName(reply.modal.custom_id)) ?? {};
  return component?.prepare ? { modal: await component.prepare(ctx, reply.modal) } : reply;
}

function isModal(reply: CommandResult | Reply): reply is ModalReply {
  return typeof reply !== "string" && "modal" in reply;
}
