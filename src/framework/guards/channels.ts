import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { findChannel } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type Channel, getChannelLocation, type Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention } from "../text/markdown.ts";
import { computePermissions, findMissingPermissions, type Permission } from "./permissions.ts";
import { assertActorHasPermissions, assertBotHasPermissions, type RoleHierarchy } from "./role-hierarchy.ts";

/**
 * Refuses a channel or thread that is gone, lies in another server, or where the bot lacks these permissions. Whoever
 * chooses it must see it too, and be able to send messages there if the bot is to.
 */
export async function assertUsableChannel(
  ctx: GuildContext,
  standing: RoleHierarchy,
  channelId: string,
  needed: readonly Permission[],
  actor?: Person,
): Promise<void> {
  // The list leaves out threads, and what the bot cannot see.
  const channels: Channel[] = await ctx.discord.guilds.getChannels(ctx.guildId);
  const channel = channels.find(({ id }) => id === channelId) ?? (await findChannel(ctx, channelId));
  if (!channel) {
    if (await isChannelDeleted(ctx, channelId)) throw new UserError("That channel no longer exists. Choose another.");
    throw new UserError("I can't see {channel}. Give my role View Channel there, or choose another.", {
      channel: mention.channel(channelId),
    });
  }
  // A thread uses its parent's overwrites.
  const { parentId } = getChannelLocation(channel);
  const overwrites = (channels.find(({ id }) => id === parentId) ?? channel).permission_overwrites ?? [];
  const botHolds = computePermissions(standing.server, standing.bot, overwrites);
  if (channel.thread_metadata?.locked && findMissingPermissions(botHolds, needed, channel).includes("ManageThreads")) {
    throw new UserError("{channel} is locked. Unlock it, give my role Manage Threads, or choose another channel.", {
      channel: mention.channel(channelId),
    });
  }
  assertBotHasPermissions(botHolds, ["ViewChannel", ...needed], channel);
  if (!actor?.member) return;

  const held = computePermissions(standing.server, { id: actor.id, member: actor.member }, overwrites);
  const sending = needed.filter((permission) => permission === "SendMessages");
  assertActorHasPermissions(
    standing,
    actor,
    findMissingPermissions(held, ["ViewChannel", ...sending], channel),
    overwrites,
  );
  if (!(await isAllowedInChannel(ctx, channel, actor.id, held))) {
    throw new UserError("You are not in that private thread. Join it first, or choose another channel.");
  }
}

/** A channel that is only hidden from the bot does not count. */
export async function isChannelDeleted({ discord }: GuildContext, id: string): Promise<boolean> {
  const exists = ignoreDiscordErrors(discord.channels.get(id), Code.MissingAccess).then(() => true);
  return !(await ignoreDiscordErrors(exists, Code.UnknownChannel));
}

/** Whether someone who sees a thread's parent sees the thread too. True for anything but a private thread. */
export async function isAllowedInChannel(
  { discord }: Pick<GuildContext, "discord">,
  channel: Channel,
  userId: string,
  permissions: bigint,
): Promise<boolean> {
  if (channel.type !== ChannelType.PrivateThread || findMissingPermissions(permissions, ["ManageThreads"]).length === 0)
    return true;
  return (await ignoreDiscordErrors(discord.threads.getMember(channel.id, userId), Code.UnknownMember)) !== undefined;
}
