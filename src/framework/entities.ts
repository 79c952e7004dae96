import { type APIOverwrite, type ApplicationCommandOptionAllowedChannelType, ChannelType } from "discord-api-types/v10";
import * as z from "zod";

// The parts of Discord's objects that the bot uses. They keep Discord's names, so that REST results match them too.

/** The schema of a Discord ID. */
export const snowflake = z.string().regex(/^\d{1,20}$/);

/** The schema of a set of permissions, which Discord sends as a decimal string. */
export const permissionBits = z.string().regex(/^\d{1,40}$/);

/** The schema of a Discord user. */
export const userSchema = z.object({
  id: snowflake,
  username: z.string(),
  global_name: z.string().nullish(),
  avatar: z.string().nullish(),
  bot: z.boolean().optional(),
});

/** The schema of what Discord sends about a user's membership of a server. */
export const membershipSchema = z.object({
  roles: z.array(snowflake),
  nick: z.string().nullish(),
  avatar: z.string().nullish(),
  joined_at: z.string().nullish(),
  pending: z.boolean().optional(),
  communication_disabled_until: z.string().nullish(),
});

/** The schema of a `Role`. */
export const roleSchema = z.object({
  id: snowflake,
  name: z.string(),
  position: z.number(),
  permissions: permissionBits,
  managed: z.boolean().optional(),
  mentionable: z.boolean().optional(),
});

/** The schema of a `Channel`. */
export const channelSchema = z.object({
  id: snowflake,
  type: z.number(),
  name: z.string().nullish(),
  nsfw: z.boolean().optional(),
  /** The channel's category or, for a thread, its parent channel. */
  parent_id: snowflake.nullish(),
  thread_metadata: z.object({ locked: z.boolean().optional() }).optional(),
});

/** The schema of an `Attachment`. */
export const attachmentSchema = z.object({
  id: snowflake,
  filename: z.string(),
  size: z.number(),
  url: z.string(),
  content_type: z.string().optional(),
  proxy_url: z.string().optional(),
  width: z.number().nullish(),
  height: z.number().nullish(),
});

type User = z.output<typeof userSchema>;
type Membership = z.output<typeof membershipSchema>;
/** One of a server's roles. */
export type Role = z.output<typeof roleSchema>;
/** `permission_overwrites` is present only in channels from the REST API. */
export type Channel = z.output<typeof channelSchema> & { readonly permission_overwrites?: APIOverwrite[] };
/** A file that a member has uploaded. */
export type Attachment = z.output<typeof attachmentSchema>;
export type { PostedMessage } from "./message-schema.ts";

/** A user, who may or may not be in the server. */
export interface Person extends User {
  readonly member?: Membership;
}

/** A user who is in the server. Interactions, events and `fetchMember` all give this same shape. */
export interface Member extends User {
  readonly member: Membership;
}

/** A user or a role. */
export type Mentionable = { readonly user: Person } | { readonly role: Role };

/** Whether this person is in the server. */
export function isMember<T extends Person>(person: T | undefined): person is T & Member {
  return person?.member !== undefined;
}

/** Converts a guild member as Discord's REST API returns it. */
export function toMember(member: Membership & { readonly user: User }): Member {
  return { ...member.user, member };
}

/** When they last joined the server, in epoch milliseconds. Discord gives no time for a voice guest. */
export function getJoinTime({ member }: Person): number | undefined {
  return member?.joined_at ? Date.parse(member.joined_at) : undefined;
}

/** The name that Discord shows for someone: their nickname, or else their display name or username. */
export function displayName(person: Person): string {
  return person.member?.nick ?? person.global_name ?? person.username;
}

/** Whether the channel is a thread or a forum post. */
export function isThread({ type }: Pick<Channel, "type">): boolean {
  return threadTypes.some((threadType) => threadType === type);
}

/** For a list of channels to allow or ignore. Media channels are left out, because Discord's OpenAPI file rejects them. */
export const chatChannelTypes: readonly ChannelType[] = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildVoice,
  ChannelType.GuildStageVoice,
  ChannelType.GuildForum,
];

/** Every type that a channel option or field can offer. */
type PickableType = ApplicationCommandOptionAllowedChannelType;

/** The channel types of threads, for a channel option or field. */
export const threadTypes: readonly PickableType[] = [
  ChannelType.PublicThread,
  ChannelType.PrivateThread,
  ChannelType.AnnouncementThread,
];

/** For an option or field that chooses where the bot posts. `sendMessage` works in all of them. */
export const postChannelTypes: readonly PickableType[] = [
  ChannelType.GuildText,
  ChannelType.GuildAnnouncement,
  ChannelType.GuildForum,
  ...threadTypes,
];

/** The channel or thread in which something happens. */
export interface ChannelLocation {
  readonly channelId: string;
  /** For a thread, its parent channel. */
  readonly parentId?: string;
}

/** Returns the channel's ID, along with its parent's if it is a thread. */
export function getChannelLocation(channel: Channel): ChannelLocation {
  return { channelId: channel.id, parentId: (isThread(channel) && channel.parent_id) || undefined };
}

/** Whether the location is one of these channels, or a thread in one. */
export function isInChannels(
  { channelId, parentId }: Partial<ChannelLocation>,
  channelIds: readonly string[],
): boolean {
  return channelIds.some((id) => id === channelId || id === parentId);
}

const discordEpoch = 1_420_070_400_000;

/** When the object with this ID was created, in epoch milliseconds. */
export function createdAt(id: string): number {
  return Number(BigInt(id) >> 22n) + discordEpoch;
}

/** The lowest ID that an object created at this time can have. */
export function snowflakeAt(moment: number): string {
  return String(BigInt(moment - discordEpoch) << 22n);
}
