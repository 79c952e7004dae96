import { ChannelType } from "discord-api-types/v10";
import {
  type Channel,
  findChannel,
  findRole,
  findUser,
  type GuildContext,
  isMember,
  type Member,
  type Person,
  type Role,
  UserError,
} from "../../../framework/index.ts";

// Discord's channel endpoints do not take a server ID, so we first check that each ID belongs to this server. These
// functions throw a `UserError` if it does not.

export async function requireChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await findChannel(ctx, id);
  if (channel) return channel;
  throw new UserError("The bot sees no channel {id} in this server. Check guild_id, and list_channels.", { id });
}

/** Requires a channel or thread that contains messages directly, unlike a forum. */
export async function requireChatChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await requireChannel(ctx, id);
  if (channel.type !== ChannelType.GuildForum && channel.type !== ChannelType.GuildMedia) return channel;
  throw new UserError("{id} is a forum, so its messages are inside its posts. list_threads gives their IDs.", { id });
}

export async function requireVoiceChannel(ctx: GuildContext, id: string): Promise<Channel> {
  const channel = await requireChannel(ctx, id);
  if (channel.type === ChannelType.GuildVoice || channel.type === ChannelType.GuildStageVoice) return channel;
  throw new UserError("{id} is not a voice or stage channel. list_channels gives each type.", { id });
}

/** Returns the `parent_id` to send. An empty ID means no category. */
export async function resolveParentId(ctx: GuildContext, id: string | undefined): Promise<string | null | undefined> {
  if (id === undefined) return undefined;
  if (id === "") return null;
  if ((await requireChannel(ctx, id)).type === ChannelType.GuildCategory) return id;
  throw new UserError("{id} is not a category. list_channels gives each type.", { id });
}

export async function requireRole(ctx: GuildContext, id: string): Promise<Role> {
  const role = await findRole(ctx, id);
  if (role) return role;
  throw new UserError("This server has no role {id}. Check guild_id, and list_roles.", { id });
}

export async function requireUser(ctx: GuildContext, id: string): Promise<Person> {
  const person = await findUser(ctx, id);
  if (person) return person;
  throw new UserError("Discord knows no user {id}. list_members gives the ids.", { id });
}

export async function requireMember(ctx: GuildContext, id: string): Promise<Member> {
  const user = await requireUser(ctx, id);
  if (isMember(user)) return user;
  throw new UserError("The user {id} is not in this server. list_members shows who is.", { id });
}
