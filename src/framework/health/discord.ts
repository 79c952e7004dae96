import { type DiscordBlock, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { AppContext } from "../context.ts";

/** Makes one cheap call, unless a block is already known. Throws if Discord fails in any other way. */
export async function probeDiscord({ discord }: Pick<AppContext, "discord">): Promise<DiscordBlock | undefined> {
  try {
    await discord.users.getCurrent();
    return undefined;
  } catch (error) {
    if (isDiscordBlock(error)) return error.block;
    throw error;
  }
}

/** For a health report: like `probeDiscord`, but it also knows of a ban that has hit only answers to interactions. */
export async function findDiscordBlock(ctx: AppContext): Promise<DiscordBlock | undefined> {
  return (await ctx.discordBlocks.find("webhook")) ?? probeDiscord(ctx);
}
