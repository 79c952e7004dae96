import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { CallerContext } from "../context.ts";
import { type Channel, type Mentionable, type Person, type Role, toMember } from "../entities.ts";
import type { Resolved } from "../interactions/interaction.ts";

// These functions look in the interaction's resolved data first, and fetch from Discord only if the ID is not there.

type LookupContext = Pick<CallerContext, "discord" | "guildId">;

/** Looks up a user by ID. The result has `member` set if they are in this server. */
export async function findUser(ctx: LookupContext, id: string, resolved: Resolved = {}): Promise<Person | undefined> {
  const user = resolved.users?.[id];
  if (user) return { ...user, member: resolved.members?.[id] };
  const { discord, guildId } = ctx;
  const member =
    guildId && (await ignoreDiscordErrors(discord.guilds.getMember(guildId, id), Code.UnknownMember, Code.UnknownUser));
  return member ? toMember(member) : ignoreDiscordErrors(discord.users.get(id), Code.UnknownUser);
}

/** Looks up one of this server's roles by ID. */
export async function findRole(ctx: LookupContext, id: string, resolved: Resolved = {}): Promise<Role | undefined> {
  const included = resolved.roles?.[id];
  if (included || !ctx.guildId) return included;
  return (await ctx.discord.guilds.getRoles(ctx.guildId)).find((role) => role.id === id);
}

/** Looks up a channel by ID. Returns `undefined` if it belongs to another server or the bot cannot see it. */
export async function findChannel(
  ctx: LookupContext,
  id: string,
  resolved: Resolved = {},
): Promise<Channel | undefined> {
  const included = resolved.channels?.[id];
  if (included || !ctx.guildId) return included;
  const channel = await ignoreDiscordErrors(ctx.discord.channels.get(id), Code.UnknownChannel, Code.MissingAccess);
  return channel && "guild_id" in channel && channel.guild_id === ctx.guildId ? channel : undefined;
}

export async function findMentionable(
  ctx: LookupContext,
  id: string,
  resolved: Resolved = {},
): Promise<Mentionable | undefined> {
  const role = resolved.users?.[id] ? undefined : await findRole(ctx, id, resolved);
  if (role) return { role };
  const user = await findUser(ctx, id, resolved);
  return user && { user };
}
