import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { CallerContext } from "../context.ts";
import type { Channel, Mentionable, Person, Role } from "../entities.ts";
import type { Resolved } from "../interactions/interaction.ts";

// Each finds what an id names: in the data that came with the interaction, or else by asking Discord.

type Asker = Pick<CallerContext, "discord" | "guildId">;

export async function findUser(ctx: Asker, id: string, resolved: Resolved = {}): Promise<Person | undefined> {
  const user = resolved.users?.[id];
  if (user) return { ...user, member: resolved.members?.[id] };
  const { discord, guildId } = ctx;
  const member =
    guildId && (await ignoreDiscordErrors(discord.guilds.getMember(guildId, id), Code.UnknownMember, Code.UnknownUser));
  return member ? { ...member.user, member } : ignoreDiscordErrors(discord.users.get(id), Code.UnknownUser);
}

export async function findRole(ctx: Asker, id: string, resolved: Resolved = {}): Promise<Role | undefined> {
  const known = resolved.roles?.[id];
  if (known || !ctx.guildId) return known;
  return (await ctx.discord.guilds.getRoles(ctx.guildId)).find((role) => role.id === id);
}

/** Never a channel of another server. */
export async function findChannel(ctx: Asker, id: string, resolved: Resolved = {}): Promise<Channel | undefined> {
  const known = resolved.channels?.[id];
  if (known || !ctx.guildId) return known;
  const channel = await ignoreDiscordErrors(ctx.discord.channels.get(id), Code.UnknownChannel, Code.MissingAccess);
  return channel && "guild_id" in channel && channel.guild_id === ctx.guildId ? channel : undefined;
}

export async function findMentionable(
  ctx: Asker,
  id: string,
  resolved: Resolved = {},
): Promise<Mentionable | undefined> {
  const role = resolved.users?.[id] ? undefined : await findRole(ctx, id, resolved);
  if (role) return { role };
  const user = await findUser(ctx, id, resolved);
  return user && { user };
}
