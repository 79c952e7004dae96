import type { GuildContext } from "../context.ts";
import type { Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention } from "../text/markdown.ts";
import { type Permission, permissionsOf } from "./permissions.ts";
import { assertActorMay, assertBotMay, type Standing } from "./standing.ts";

/**
 * Refuses a channel that is gone, lies in another server, or where the bot lacks these permissions. Whoever chooses it
 * must see it too, and be able to write there if the bot is to.
 */
export async function assertUsableChannel(
  ctx: GuildContext,
  standing: Standing,
  channelId: string,
  needed: readonly Permission[],
  actor?: Person,
): Promise<void> {
  // The list leaves out what the bot cannot see.
  const channel = (await ctx.discord.guilds.getChannels(ctx.guildId)).find(({ id }) => id === channelId);
  if (!channel) {
    throw new UserError("I can't see {channel}. Give my role View Channel there, or choose another.", {
      channel: mention.channel(channelId),
    });
  }
  const overwrites = "permission_overwrites" in channel ? channel.permission_overwrites : [];
  assertBotMay(permissionsOf(standing.server, standing.bot, overwrites), ["ViewChannel", ...needed], channel);
  const own = needed.filter((permission) => permission === "SendMessages");
  assertActorMay(standing, actor, ["ViewChannel", ...own], overwrites);
}
