import { ChannelType } from "discord-api-types/v10";
import { type Channel, type GuildContext, ignoreDiscordErrors, type Message } from "edgewise";
import { sendWithFallback, unreachableMessageCodes } from "edgewise/messages";

/** Whether a notice can go in this channel. In a forum it would become a post of its own. */
export function canHoldNotice({ type }: Channel): boolean {
  return type !== ChannelType.GuildForum && type !== ChannelType.GuildMedia;
}

/** Posts a notice for members. It's only a courtesy, so a channel where the bot can't post goes without. */
export async function postNotice(ctx: GuildContext, channelId: string, notice: Message, once: string): Promise<void> {
  await ignoreDiscordErrors(sendWithFallback(ctx, channelId, notice, { once }), ...unreachableMessageCodes);
}
