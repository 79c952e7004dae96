import type { AppContext } from "edgewise";
import { withDmBudget } from "edgewise/messages";
import { botTool, type Tool } from "../tool.ts";
import { historyParameters, postMessage } from "./messages.ts";
import { content, message_id, user_id } from "./parameters.ts";
import { transcript } from "./transcript.ts";

async function openChannel({ discord }: AppContext, userId: string): Promise<string> {
  return (await discord.users.createDM(userId)).id;
}

/** Opens an existing conversation. That uses no DM budget, but is still refused while Discord has paused DMs. */
function openExistingChannel(ctx: AppContext, userId: string): Promise<string> {
  return withDmBudget(ctx, "requested", () => openChannel(ctx, userId));
}

export const directMessageTools: Tool[] = [
  botTool({
    name: "send_private_message",
    description: "Send a user a direct message from the bot",
    effect: "adds",
    input: { user_id, content },
    run: (ctx, args) =>
      withDmBudget(ctx, "bulk", async () => postMessage(ctx, await openChannel(ctx, args.user_id), args.content, [])),
  }),

  botTool({
    name: "read_private_messages",
    description: "Read the direct messages between the bot and a user, newest first",
    effect: "reads",
    input: { user_id, ...historyParameters },
    run: async (ctx, { user_id, ...query }) =>
      transcript.list(await ctx.discord.channels.getMessages(await openExistingChannel(ctx, user_id), query)),
  }),

  botTool({
    name: "edit_private_message",
    description: "Replace the text of a direct message that the bot sent",
    effect: "destroys",
    input: { user_id, message_id, content },
    async run(ctx, { user_id, message_id, content }) {
      const body = { content, allowed_mentions: { parse: [] } };
      await ctx.discord.channels.editMessage(await openExistingChannel(ctx, user_id), message_id, body);
      return { text: `Edited [msg_id=${message_id}]`, data: { message_id } };
    },
  }),

  botTool({
    name: "delete_private_message",
    description: "Delete a direct message that the bot sent",
    effect: "destroys",
    input: { user_id, message_id },
    async run(ctx, { user_id, message_id }) {
      await ctx.discord.channels.deleteMessage(await openExistingChannel(ctx, user_id), message_id);
      return { text: `Deleted [msg_id=${message_id}]`, data: { message_id } };
    },
  }),
];
