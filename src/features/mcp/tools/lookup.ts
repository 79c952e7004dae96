import { ChannelType } from "discord-api-types/v10";
import {
  type Channel,
  findChannel,
  findRole,
  findUser,
  type GuildContext,
  type Member,
  type Person,
  type Role,
  UserError,
} from "edgewise";
import { isMember } from "edgewise/members";

// Discord's channel endpoints do not take a server ID, so we first check that each ID belongs to this server. These
// functions throw a `UserError` if it does not.

export async function requireChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await findChannel(ctx, id);
  if (channel) return channel;
  throw new UserError("The bot can't find channel {id} in this server. Check guild_id, or use list_channels.", { id });
}

/** Requires a channel or thread that contains messages directly, unlike a forum. */
export async function requireChatChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await requireChannel(ctx, id);
  if (channel.type !== ChannelType.GuildForum && channel.type !== ChannelType.GuildMedia) return channel;
  throw new UserError("{id} is a forum, so its messages are in posts. Use list_threads to find their IDs.", { id });
}

export async function requireVoiceChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await requireChannel(ctx, id);
  if (channel.type === ChannelType.GuildVoice || channel.type === ChannelType.GuildStageVoice) return channel;
  throw new UserError("{id} isn't a voice or stage channel. Use list_channels to find one.", { id });
}

/** Returns the `parent_id` to send. An empty ID means no category. */
export async function resolveParentId(ctx: GuildContext, id: string | undefined): Promise<string | null | undefined> {
  if (id === undefined) return undefined;
  if (id === "") return null;
  if ((await requireChannel(ctx, id)).type === ChannelType.GuildCategory) return id;
  throw new UserError("{id} isn't a category. Use list_channels to find one.", { id });
}

export async function requireRole(ctx: GuildContext, id: string): Promise<Role> {
  const role = await findRole(ctx, id);
  if (role) return role;
  throw new UserError("Role {id} doesn't exist in this server. Check guild_id, or use list_roles.", { id });
}

export async function requireUser(ctx: GuildContext, id: string): Promise<Person> {
  const person = await findUser(ctx, id);
  if (person) return person;
  throw new UserError("No user has the ID {id}. Use list_members to find a member's ID.", { id });
}

export async function requireMember(ctx: GuildContext, id: string): Promise<Member> {
  const user = await requireUser(ctx, id);
  if (isMember(user)) return user;
  throw new UserError("User {id} isn't in this server. Use list_members to find a member's ID.", { id });
}
