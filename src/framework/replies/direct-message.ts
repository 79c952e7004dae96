import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import type { Sender } from "./once.ts";
import type { Message } from "./reply.ts";
import { type SendOptions, type SentMessage, sendMessage } from "./send.ts";

/** Discord's codes for someone who takes no direct messages from the bot. */
export const directMessagesClosed: readonly Code[] = [
  Code.CannotSendMessagesToThisUser,
  Code.CannotSendMessagesToThisUserDueToHavingNoMutualGuilds,
];

export async function sendDirectMessage(
  ctx: Sender,
  userId: string,
  message: string | Message,
  options?: SendOptions,
): Promise<SentMessage> {
  const channel = await ctx.discord.users.createDM(userId);
  return sendMessage(ctx, channel.id, message, options);
}
