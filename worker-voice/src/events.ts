import { type APIUser, GatewayDispatchEvents as Dispatch, type GatewayDispatchPayload } from "discord-api-types/v10";
import {
  auditLogEntry,
  type EventBody,
  type EventUser,
  guildChannel,
  guildRole,
} from "../../src/platform/link/protocol.ts";
import {
  toAutoModAction,
  toCatchUp,
  toInvite,
  toMember,
  toMessage,
  toReaction,
  toUser,
  toUserAndMember,
  toVoiceState,
} from "./event-data.ts";

const MAX_REMEMBERED = 1_000;

/**
 * The names of the newest threads, by ID. Discord sends a forum post's title only with the thread, just before the
 * post's first message, which has the same ID.
 */
const threadNames = new Map<string, string>();

/** The users of the latest member and ban events, by ID. The audit log entry that follows has only their ID. */
const recentUsers = new Map<string, EventUser>();

/** Reduces a gateway dispatch to the fields that features use. Undefined if the dispatch is not forwarded. */
export function toLinkEvent(dispatch: GatewayDispatchPayload): ({ guildId: string } & EventBody) | undefined {
  const body =
    toMessageEvent(dispatch) ?? toMemberEvent(dispatch) ?? toChannelEvent(dispatch) ?? toServerEvent(dispatch);
  const guildId = body && getGuildId(dispatch);
  return body && guildId ? { guildId, ...body } : undefined;
}

export function getGuildId({ t, d }: GatewayDispatchPayload): string | undefined {
  if (t === Dispatch.GuildCreate || t === Dispatch.GuildUpdate || t === Dispatch.GuildDelete) return d.id;
  return d && "guild_id" in d ? (d.guild_id ?? undefined) : undefined;
}

function toMessageEvent({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    case Dispatch.MessageCreate:
      return { kind: "messageCreate", data: toMessage(d, findPostTitle(d)) };
    case Dispatch.MessageUpdate:
      return { kind: "messageUpdate", data: toMessage(d, findPostTitle(d)) };
    case Dispatch.MessageDelete:
      return { kind: "messageDelete", data: { id: d.id, channelId: d.channel_id } };
    case Dispatch.MessageDeleteBulk:
      return { kind: "messageDeleteBulk", data: { ids: d.ids, channelId: d.channel_id } };
    case Dispatch.MessageReactionAdd:
      return { kind: "reactionAdd", data: { ...toReaction(d), ...toUserAndMember(d.member) } };
    case Dispatch.MessageReactionRemove:
      return { kind: "reactionRemove", data: toReaction(d) };
    case Dispatch.AutoModerationActionExecution:
      return { kind: "autoModAction", data: toAutoModAction(d) };
    default:
      return undefined;
  }
}

function toMemberEvent({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    case Dispatch.GuildMemberAdd:
      return { kind: "memberAdd", data: { user: toUser(d.user), member: toMember(d) } };
    case Dispatch.GuildMemberUpdate:
      return { kind: "memberUpdate", data: { user: rememberUser(d.user), member: toMember(d) } };
    case Dispatch.GuildMemberRemove:
      return { kind: "memberRemove", data: { user: rememberUser(d.user) } };
    case Dispatch.GuildBanAdd:
      return { kind: "banAdd", data: { user: rememberUser(d.user) } };
    case Dispatch.GuildBanRemove:
      return { kind: "banRemove", data: { user: rememberUser(d.user) } };
    case Dispatch.VoiceStateUpdate:
      return { kind: "voiceStateUpdate", data: toVoiceState(d, d.member) };
    default:
      return undefined;
  }
}

function toChannelEvent({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    case Dispatch.ChannelCreate:
      return { kind: "channelCreate", data: guildChannel.parse(d) };
    case Dispatch.ChannelUpdate:
      return { kind: "channelUpdate", data: guildChannel.parse(d) };
    case Dispatch.ChannelDelete:
      return { kind: "channelDelete", data: guildChannel.parse(d) };
    case Dispatch.ThreadCreate:
      remember(threadNames, d.id, d.name);
      // Discord also sends it when the bot is added to an existing thread.
      return d.newly_created ? { kind: "threadCreate", data: guildChannel.parse(d) } : undefined;
    case Dispatch.ThreadUpdate:
      return { kind: "threadUpdate", data: guildChannel.parse(d) };
    case Dispatch.ThreadDelete:
      return { kind: "threadDelete", data: guildChannel.parse(d) };
    case Dispatch.InviteCreate:
      return { kind: "inviteCreate", data: toInvite(d) };
    case Dispatch.InviteDelete:
      return { kind: "inviteDelete", data: { code: d.code, channelId: d.channel_id } };
    default:
      return undefined;
  }
}

function toServerEvent({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    // Sent for each server at the start of a session, after an outage at Discord, and when the bot is added.
    case Dispatch.GuildCreate:
      return d.unavailable ? undefined : { kind: "catchUp", data: toCatchUp(d) };
    case Dispatch.GuildUpdate:
      return { kind: "serverUpdate", data: { name: d.name, ownerId: d.owner_id, icon: d.icon } };
    case Dispatch.GuildDelete:
      return d.unavailable ? undefined : { kind: "botRemove", data: {} };
    case Dispatch.GuildRoleCreate:
      return { kind: "roleCreate", data: guildRole.parse(d.role) };
    case Dispatch.GuildRoleUpdate:
      return { kind: "roleUpdate", data: guildRole.parse(d.role) };
    case Dispatch.GuildRoleDelete:
      return { kind: "roleDelete", data: { id: d.role_id } };
    case Dispatch.GuildAuditLogEntryCreate:
      return { kind: "auditLogEntry", data: { ...auditLogEntry.parse(d), target: recentUsers.get(d.target_id ?? "") } };
    default:
      return undefined;
  }
}

function findPostTitle({ id, channel_id }: { id: string; channel_id: string }): string | undefined {
  return id === channel_id ? threadNames.get(id) : undefined;
}

function rememberUser(source: APIUser): EventUser {
  const user = toUser(source);
  remember(recentUsers, user.id, user);
  return user;
}

function remember<Value>(map: Map<string, Value>, id: string, value: Value): void {
  map.delete(id);
  map.set(id, value);
  const [oldest] = map.keys();
  if (oldest !== undefined && map.size > MAX_REMEMBERED) map.delete(oldest);
}
