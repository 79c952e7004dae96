import { type DiscordBlock, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { AppContext } from "../context.ts";

/** Checks for a block with one cheap call, unless one is already known. Throws if Discord fails in any other way. */
export async function probeDiscord({ discord }: Pick<AppContext, "discord">): Promise<DiscordBlock | undefined> {
  try {
    await discord.users.getCurrent();
    return undefined;
  } catch (error) {
    if (isDiscordBlock(error)) return error.block;
    throw error;
  }
}

/** Checks whether Discord is blocking the bot, including an IP ban that has only affected interaction replies. */
export async function findDiscordBlock(ctx: AppContext): Promise<DiscordBlock | undefined> {
  return (await ctx.discordBlocks.find("webhook")) ?? probeDiscord(ctx);
}
