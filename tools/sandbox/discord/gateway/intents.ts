import { type GatewayMessageCreateDispatchData, GatewayIntentBits as Intent } from "discord-api-types/v10";
import type { Application } from "../world/application.ts";
import type { Dispatch } from "../world/events.ts";
import { HIDDEN_CONTENT } from "../world/message.ts";

export const KNOWN_INTENTS = Object.values(Intent).reduce<number>((all, bit) => all | Number(bit), 0);

/** The intent that an event needs in a server, and the one it needs in a direct message. The first match wins. */
const NEEDED: [RegExp, Intent, Intent?][] = [
  [/^GUILD_MEMBER_/, Intent.GuildMembers],
  [/^GUILD_(BAN_|AUDIT_LOG_)/, Intent.GuildModeration],
  [/^GUILD_(EMOJIS|STICKERS|SOUNDBOARD)_/, Intent.GuildExpressions],
  [/^GUILD_SCHEDULED_EVENT_/, Intent.GuildScheduledEvents],
  [/^(GUILD|CHANNEL|THREAD|STAGE_INSTANCE)_/, Intent.Guilds],
  [/^AUTO_MODERATION_ACTION_/, Intent.AutoModerationExecution],
  [/^AUTO_MODERATION_RULE_/, Intent.AutoModerationConfiguration],
  [/^INVITE_/, Intent.GuildInvites],
  [/^WEBHOOKS_/, Intent.GuildWebhooks],
  [/^VOICE_STATE_/, Intent.GuildVoiceStates],
  [/^PRESENCE_/, Intent.GuildPresences],
  [/^TYPING_/, Intent.GuildMessageTyping, Intent.DirectMessageTyping],
  [/^MESSAGE_REACTION_/, Intent.GuildMessageReactions, Intent.DirectMessageReactions],
  [/^MESSAGE_/, Intent.GuildMessages, Intent.DirectMessages],
];

export function canUseIntents(application: Application, intents: number): boolean {
  if (intents & Intent.GuildMembers && !application.hasMembersIntent) return false;
  if (intents & Intent.MessageContent && !application.hasContentIntent) return false;
  return !(intents & Intent.GuildPresences);
}

export function getGuildId({ t, d }: Dispatch): string | undefined {
  if (t === "GUILD_CREATE" || t === "GUILD_UPDATE" || t === "GUILD_DELETE") return d.id;
  return d && "guild_id" in d ? (d.guild_id ?? undefined) : undefined;
}

/** The dispatch as a session with these intents receives it, or `undefined` if it does not. */
export function filterByIntents(intents: number, botId: string, dispatch: Dispatch): Dispatch | undefined {
  const { t, d } = dispatch;
  const inGuild = getGuildId(dispatch) !== undefined;
  const [, guildIntent, directIntent = guildIntent] = NEEDED.find(([name]) => name.test(t)) ?? [];
  const needed = inGuild ? guildIntent : directIntent;
  const isOwnUpdate = t === "GUILD_MEMBER_UPDATE" && d.user.id === botId;
  if (needed && !(intents & needed) && !isOwnUpdate) return undefined;

  if ((t === "MESSAGE_CREATE" || t === "MESSAGE_UPDATE") && inGuild && !(intents & Intent.MessageContent)) {
    return { t, d: withoutContent(d, botId) };
  }
  if (t === "AUTO_MODERATION_ACTION_EXECUTION" && !(intents & Intent.MessageContent)) {
    return { t, d: { ...d, content: "", matched_content: null } };
  }
  if (t === "GUILD_CREATE") {
    // Without the presences intent, Discord lists only the bot and those in voice.
    const voiceStates = intents & Intent.GuildVoiceStates ? d.voice_states : [];
    const listed = new Set([botId, ...voiceStates.map((state) => state.user_id)]);
    const members = d.members.filter(({ user }) => listed.has(user.id));
    const voice_states = voiceStates.map((state) => ({ ...state, guild_id: undefined, member: undefined }));
    return { t, d: { ...d, members, voice_states } };
  }
  return dispatch;
}

function withoutContent<Message extends GatewayMessageCreateDispatchData>(message: Message, botId: string): Message {
  const referenced_message = message.referenced_message && withoutContent(message.referenced_message, botId);
  const isReadable = message.author.id === botId || message.mentions.some(({ id }) => id === botId);
  return { ...message, ...(isReadable ? {} : HIDDEN_CONTENT), referenced_message };
}
