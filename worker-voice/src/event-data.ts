// Reduces Discord's objects to the fields that the protocol carries.
import {
  type APIAttachment,
  type APIGuildMember,
  type APIPartialEmoji,
  type APIUser,
  type APIVoiceState,
  type GatewayAutoModerationActionExecutionDispatchData,
  type GatewayGuildCreateDispatchData,
  type GatewayInviteCreateDispatchData,
  type GatewayMessageCreateDispatchData,
  MessageType,
} from "discord-api-types/v10";
import {
  type EventData,
  type EventMember,
  type EventUser,
  guildRole,
  textParts,
} from "../../src/platform/link/protocol.ts";

export function toUser({ id, username, global_name, avatar, bot }: APIUser): EventUser {
  return { id, username, globalName: global_name ?? null, avatar: avatar ?? null, bot: bot ?? false };
}

export function toMember(source: Partial<APIGuildMember>): EventMember {
  return {
    roles: source.roles ?? [],
    nick: source.nick ?? null,
    joinedAt: parseTime(source.joined_at),
    pending: source.pending ?? false,
    timeoutUntil: parseTime(source.communication_disabled_until),
    avatar: source.avatar ?? undefined,
  };
}

export function toUserAndMember(source: APIGuildMember | undefined): {
  user: EventUser | null;
  member: EventMember | null;
} {
  return source ? { user: toUser(source.user), member: toMember(source) } : { user: null, member: null };
}

export function toMessage(source: GatewayMessageCreateDispatchData, postTitle?: string): EventData<"messageCreate"> {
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
    postTitle,
    // If Discord changes one of these parts, fall back to the plain content instead of losing the message.
    ...(textParts.safeParse(source).data ?? { content: source.content }),
    mentions: source.mentions.map(toUser),
    mentionedRoles: source.mention_roles,
    mentionsEveryone: source.mention_everyone,
    replyTo: repliedId ? { messageId: repliedId, authorId: source.referenced_message?.author.id ?? null } : null,
    attachments: source.attachments.map(toAttachment),
    forwardedAttachments: source.message_snapshots?.flatMap(
      ({ message }) => message.attachments?.map(toAttachment) ?? [],
    ),
    editedAt: parseTime(source.edited_timestamp),
  };
}

function toAttachment(source: APIAttachment): EventData<"messageCreate">["attachments"][number] {
  const { id, filename, url, content_type, size, width, height } = source;
  return {
    id,
    filename,
    url,
    contentType: content_type ?? null,
    size,
    width: width ?? undefined,
    height: height ?? undefined,
  };
}

export function toReaction(source: {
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

export function toVoiceState(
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

export function toCatchUp(source: GatewayGuildCreateDispatchData): EventData<"catchUp"> {
  const members = new Map(source.members.map((each) => [each.user.id, each]));
  const bots = source.members.filter(({ user }) => user.bot);
  return {
    voiceStates: source.voice_states.map((state) => toVoiceState(state, members.get(state.user_id))),
    server: {
      name: source.name,
      ownerId: source.owner_id,
      roles: source.roles.map((role) => guildRole.parse(role)),
      bots: bots.map((bot) => ({ user: toUser(bot.user), member: toMember(bot) })),
    },
  };
}

export function toAutoModAction(source: GatewayAutoModerationActionExecutionDispatchData): EventData<"autoModAction"> {
  return {
    ruleId: source.rule_id,
    triggerType: source.rule_trigger_type,
    actionType: source.action.type,
    timeoutSeconds: source.action.metadata?.duration_seconds ?? null,
    userId: source.user_id,
    channelId: source.channel_id ?? null,
    messageId: source.message_id ?? null,
    content: source.content ?? "",
    matchedKeyword: source.matched_keyword ?? null,
    matchedContent: source.matched_content ?? null,
  };
}

export function toInvite(source: GatewayInviteCreateDispatchData): EventData<"inviteCreate"> {
  return {
    code: source.code,
    channelId: source.channel_id,
    inviter: source.inviter ? toUser(source.inviter) : null,
    expiresAt: parseTime(source.expires_at),
    maxUses: source.max_uses,
    temporary: source.temporary,
  };
}

function parseTime(iso: string | null | undefined): number | null {
  return iso ? Date.parse(iso) : null;
}
