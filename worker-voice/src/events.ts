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

/** Reduces a gateway dispatch to the fields that features use. Undefined if the dispatch is not forwarded. */
export function toLinkEvent(dispatch: GatewayDispatchPayload): ({ guildId: string } & EventBody) | undefined {
  const body = toEventBody(dispatch);
  const guildId = body && getGuildId(dispatch);
  return body && guildId ? { guildId, ...body } : undefined;
}

export function getGuildId({ t, d }: GatewayDispatchPayload): string | undefined {
  if (t === Dispatch.GuildCreate || t === Dispatch.GuildDelete) return d.id;
  return d && "guild_id" in d ? (d.guild_id ?? undefined) : undefined;
}

function toEventBody({ t, d }: GatewayDispatchPayload): EventBody | undefined {
  switch (t) {
    case Dispatch.MessageCreate:
      return { kind: "messageCreate", data: toMessage(d) };
    case Dispatch.MessageUpdate:
      return { kind: "messageUpdate", data: toMessage(d) };
    case Dispatch.MessageReactionAdd:
      return { kind: "reactionAdd", data: { ...toReaction(d), ...toUserAndMember(d.member) } };
    case Dispatch.MessageReactionRemove:
      return { kind: "reactionRemove", data: toReaction(d) };
    case Dispatch.GuildMemberAdd:
      return { kind: "memberAdd", data: { user: toUser(d.user), member: toMember(d) } };
    case Dispatch.GuildMemberUpdate:
      return { kind: "memberUpdate", data: { user: toUser(d.user), member: toMember(d) } };
    case Dispatch.GuildMemberRemove:
      return { kind: "memberRemove", data: { user: toUser(d.user) } };
    case Dispatch.GuildBanAdd:
      return { kind: "banAdd", data: { user: toUser(d.user) } };
    case Dispatch.GuildBanRemove:
      return { kind: "banRemove", data: { user: toUser(d.user) } };
    case Dispatch.VoiceStateUpdate:
      return { kind: "voiceStateUpdate", data: toVoiceState(d, d.member) };
    // Sent for each server at the start of a session, after an outage at Discord, and when the bot is added.
    case Dispatch.GuildCreate: {
      if (d.unavailable) return undefined;
      const members = new Map(d.members.map((each) => [each.user.id, each]));
      const voiceStates = d.voice_states.map((state) => toVoiceState(state, members.get(state.user_id)));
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

function toUser({ id, username, global_name, avatar, bot }: APIUser): EventUser {
  return { id, username, globalName: global_name ?? null, avatar: avatar ?? null, bot: bot ?? false };
}

function toMember(source: Partial<APIGuildMember>): EventMember {
  return {
    roles: source.roles ?? [],
    nick: source.nick ?? null,
    joinedAt: parseTime(source.joined_at),
    pending: source.pending ?? false,
    timeoutUntil: parseTime(source.communication_disabled_until),
  };
}

function toUserAndMember(source: APIGuildMember | undefined): { user: EventUser | null; member: EventMember | null } {
  return source ? { user: toUser(source.user), member: toMember(source) } : { user: null, member: null };
}

function toMessage(source: GatewayMessageCreateDispatchData): EventData<"messageCreate"> {
  // Forwards, pins and crossposts carry a reference too.
  const repliedId = source.type === MessageType.Reply ? source.message_reference?.message_id : undefined;
  return {
    id: source.id,
    channelId: source.channel_id,
    channelType: source.channel_type,
    type: source.type,
    author: toUser(source.author),
    member: source.member ? toMember(source.member) : null,
    webhook: source.webhook_id !== undefined,
    postTitle: source.id === source.channel_id ? threadNames.get(source.id) : undefined,
    // If Discord changes one of these parts, fall back to the plain content instead of losing the message.
    ...(textParts.safeParse(source).data ?? { content: source.content }),
    mentions: source.mentions.map(toUser),
    mentionedRoles: source.mention_roles,
    replyTo: repliedId ? { messageId: repliedId, authorId: source.referenced_message?.author.id ?? null } : null,
    attachments: source.attachments.map(({ id, filename, url, content_type, size }) => ({
      id,
      filename,
      url,
      contentType: content_type ?? null,
      size,
    })),
    editedAt: parseTime(source.edited_timestamp),
  };
}

function toReaction(source: {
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

function toVoiceState(
  state: Omit<APIVoiceState, "guild_id">,
  owner: APIGuildMember | undefined,
): EventData<"voiceStateUpdate"> {
  return {
    userId: state.user_id,
    channelId: state.channel_id,
    ...toUserAndMember(owner),
    muted: state.mute || state.self_mute,
    deafened: state.deaf || state.self_deaf,
  };
}

function parseTime(iso: string | null | undefined): number | null {
  return iso ? Date.parse(iso) : null;
}
