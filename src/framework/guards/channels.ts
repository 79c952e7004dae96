import { ChannelType, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { findChannel } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type Channel, getChannelLocation, isMember, type Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { mention } from "../text/markdown.ts";
import { computePermissions, findMissingPermissions, type Permission } from "./permissions.ts";
import { assertActorHasPermissions, assertBotHasPermissions, type RoleHierarchy } from "./role-hierarchy.ts";

/**
 * Throws if the channel or thread is deleted, is in another server, or the bot lacks these permissions in it. The actor
 * who chose it must be able to see it too, and to send messages there if the bot will.
 */
export async function assertUsableChannel(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  channelId: string,
  needed: readonly Permission[],
  actor?: Person,
): Promise<void> {
  // The list leaves out threads and channels that the bot can't see.
  const channels: Channel[] = await ctx.discord.guilds.getChannels(ctx.guildId);
  const channel = channels.find(({ id }) => id === channelId) ?? (await findChannel(ctx, channelId));
  if (!channel) {
    if (await isChannelDeleted(ctx, channelId))
      throw new UserError("That channel no longer exists. Choose another one.");
    throw new UserError(
      "I can't see {channel}. Give my role the View Channel permission there, or choose another channel.",
      {
        channel: mention.channel(channelId),
      },
    );
  }
  // A thread uses its parent's overwrites.
  const { parentId } = getChannelLocation(channel);
  const overwrites = (channels.find(({ id }) => id === parentId) ?? channel).permission_overwrites ?? [];
  const botPermissions = computePermissions(hierarchy.server, hierarchy.bot, overwrites);
  if (
    channel.thread_metadata?.locked &&
    findMissingPermissions(botPermissions, needed, channel).includes("ManageThreads")
  ) {
    throw new UserError(
      "{channel} is locked. Unlock it, give my role the Manage Threads permission, or choose another channel.",
      {
        channel: mention.channel(channelId),
      },
    );
  }
  assertBotHasPermissions(botPermissions, ["ViewChannel", ...needed], channel);
  if (!isMember(actor)) return;

  const actorPermissions = computePermissions(hierarchy.server, actor, overwrites);
  const sending = needed.filter((permission) => permission === "SendMessages");
  assertActorHasPermissions(
    hierarchy,
    actor,
    findMissingPermissions(actorPermissions, ["ViewChannel", ...sending], channel),
    overwrites,
  );
  if (!(await isAllowedInChannel(ctx, channel, actor.id, actorPermissions))) {
    throw new UserError("You aren't in that private thread. Join it first, or choose another channel.");
  }
}

/** A channel that is only hidden from the bot does not count. */
export async function isChannelDeleted({ discord }: GuildContext, id: string): Promise<boolean> {
  const exists = ignoreDiscordErrors(discord.channels.get(id), Code.MissingAccess).then(() => true);
  return !(await ignoreDiscordErrors(exists, Code.UnknownChannel));
}

/** Whether someone who can see a thread's parent can see the thread too. Only a private thread can fail this. */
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
