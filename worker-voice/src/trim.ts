import {
  type APIGuildMember,
  type APIPartialEmoji,
  type APIUser,
  type APIVoiceState,
  GatewayDispatchEvents as Dispatch,
  type GatewayDispatchPayload,
  type GatewayMessageCreateDispatchData,
  MessageType,
} from "discord-api-types/v10";
import {
  type EventBody,
  type EventData,
  type EventMember,
  type EventUser,
  textParts,
} from "../../src/platform/link/protocol.ts";

const MAX_THREAD_NAMES = 1_000;

/**
 * The names of the newest threads, by ID. Discord sends a forum post's title only with the thread, just before the
 * post's first message, which has the same ID.
 */
const threadNames = new Map<string, string>();

/** The part of a gateway dispatch that features use, or undefined for one that is not forwarded. */
export function trim(dispatch: GatewayDispatchPayload): ({ guildId: string } & EventBody) | undefined {
  const body = bodyOf(dispatch);
  const guildId = body && guildOf(dispatch);
  return body && guildId ? { guildId, ...body } : undefined;
}

export function guildOf({ t, d }: GatewayDispatchPayload): string | undefined {
  if (t === Dispatch.GuildCreate || t === Dispatch.GuildDelete) return d.id;
  return d && "guild_id" in d ? (d.guild_id ?? undefined) : undefined;
}

function bodyOf({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    case Dispatch.MessageCreate:
      return { kind: "messageCreate", data: message(d) };
    case Dispatch.MessageUpdate:
      return { kind: "messageUpdate", data: message(d) };
    case Dispatch.MessageReactionAdd:
      return { kind: "reactionAdd", data: { ...reaction(d), ...person(d.member) } };
    case Dispatch.MessageReactionRemove:
      return { kind: "reactionRemove", data: reaction(d) };
    case Dispatch.GuildMemberAdd:
      return { kind: "memberAdd", data: { user: user(d.user), member: member(d) } };
    case Dispatch.GuildMemberUpdate:
      return { kind: "memberUpdate", data: { user: user(d.user), member: member(d) } };
    case Dispatch.GuildMemberRemove:
      return { kind: "memberRemove", data: { user: user(d.user) } };
    case Dispatch.GuildBanAdd:
      return { kind: "banAdd", data: { user: user(d.user) } };
    case Dispatch.GuildBanRemove:
      return { kind: "banRemove", data: { user: user(d.user) } };
    case Dispatch.VoiceStateUpdate:
      return { kind: "voiceStateUpdate", data: voiceState(d, d.member) };
    // Sent for each server at the start of a session, after an outage at Discord, and when the bot is added.
    case Dispatch.GuildCreate: {
      if (d.unavailable) return undefined;
      const members = new Map(d.members.map((each) => [each.user.id, each]));
      const voiceStates = d.voice_states.map((state) => voiceState(state, members.get(state.user_id)));
      return { kind: "catchUp", data: { voiceStates } };
    }
    case Dispatch.ThreadCreate:
      rememberThreadName(d);
      return undefined;
    case Dispatch.GuildDelete:
      return d.unavailable ? undefined : { kind: "botRemove", data: {} };
    default:
      return undefined;
  }
}

function rememberThreadName({ id, name }: { id: string; name: string }): void {
  threadNames.set(id, name);
  const [oldest] = threadNames.keys();
  if (oldest !== undefined && threadNames.size > MAX_THREAD_NAMES) threadNames.delete(oldest);
}

function user({ id, username, global_name, avatar, bot }: APIUser): EventUser {
  return { id, username, globalName: global_name ?? null, avatar: avatar ?? null, bot: bot ?? false };
}

function member(source: Partial<APIGuildMember>): EventMember {
  return {
    roles: source.roles ?? [],
    nick: source.nick ?? null,
    joinedAt: time(source.joined_at),
    pending: source.pending ?? false,
    timeoutUntil: time(source.communication_disabled_until),
  };
}

function person(source: APIGuildMember | undefined): { user: EventUser | null; member: EventMember | null } {
  return source ? { user: user(source.user), member: member(source) } : { user: null, member: null };
}

function message(source: GatewayMessageCreateDispatchData): EventData<"messageCreate"> {
  // Forwards, pins and crossposts carry a reference too.
  const repliedId = source.type === MessageType.Reply ? source.message_reference?.message_id : undefined;
  return {
    id: source.id,
    channelId: source.channel_id,
    channelType: source.channel_type,
    type: source.type,
    author: user(source.author),
    member: source.member ? member(source.member) : null,
    webhook: source.webhook_id !== undefined,
    postTitle: source.id === source.channel_id ? threadNames.get(source.id) : undefined,
    // A new shape in one of these parts must not cost the whole message.
    ...(textParts.safeParse(source).data ?? { content: source.content }),
    mentions: source.mentions.map(user),
    mentionedRoles: source.mention_roles,
    replyTo: repliedId ? { messageId: repliedId, authorId: source.referenced_message?.author.id ?? null } : null,
    attachments: source.attachments.map(({ id, filename, url, content_type, size }) => ({
      id,
      filename,
      url,
      contentType: content_type ?? null,
      size,
    })),
    editedAt: time(source.edited_timestamp),
  };
}

function reaction(source: {
  user_id: string;
  channel_id: string;
  message_id: string;
  emoji: APIPartialEmoji;
}): EventData<"reactionRemove"> {
  const { id, name, animated = false } = source.emoji;
  return {
    userId: source.user_id,
    channelId: source.channel_id,
    messageId: source.message_id,
    emoji: { id, name, animated },
  };
}

function voiceState(
  state: Omit<APIVoiceState, "guild_id">,
  owner: APIGuildMember | undefined,
): EventData<"voiceStateUpdate"> {
  return {
    userId: state.user_id,
    channelId: state.channel_id,
    ...person(owner),
    muted: state.mute || state.self_mute,
    deafened: state.deaf || state.self_deaf,
  };
}

function time(iso: string | null | undefined): number | null {
  return iso ? Date.parse(iso) : null;
}
