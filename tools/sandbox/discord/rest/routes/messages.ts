import { type APIMessage, ChannelType, MessageFlags, MessageType } from "discord-api-types/v10";
import * as z from "zod";
import { compose, type Draft, parseDraft } from "../../rules/message.ts";
import { distinct, id } from "../../rules/parse.ts";
import { DiscordError, invalid, refuse } from "../../world/errors.ts";
import { HIDDEN_CONTENT, type Message } from "../../world/message.ts";
import { getSnowflakeTime } from "../../world/snowflake.ts";
import type { Call } from "../call.ts";
import { page } from "../paging.ts";
import { type Route, route } from "../route.ts";

const BULK_DELETE_AGE = 14 * 24 * 60 * 60_000;
const WRITES = { limit: 5, seconds: 5 };
const READS = { limit: 5, seconds: 1 };

function assertCanSend(call: Call): void {
  const { recipient, type, holdsOnlyThreads, sending } = call.channel;
  if (type === ChannelType.GuildCategory || holdsOnlyThreads) refuse("notTextChannel");
  call.need(sending);
  call.needUnlocked();
  if (!recipient) return;
  const isMutual = call.world.guilds.values().some((guild) => guild.bot.present && guild.memberById(recipient.id));
  if (!isMutual) refuse("noMutualGuilds");
  if (!recipient.acceptsDms || recipient.bot) refuse("dmsClosed");
}

export function readDraft(call: Call, payload = call.payload): Draft {
  const draft = parseDraft(payload);
  if (draft.embeds?.length) call.need("EmbedLinks");
  if (draft.files.size > 0) call.need("AttachFiles");
  return draft;
}

function repliedTo(call: Call, { message_reference: reference }: Draft): Message | undefined {
  if (!reference) return undefined;
  if (!call.can("ReadMessageHistory")) refuse("replyWithoutHistory");
  const message = call.channel.messages.find(({ id }) => id === reference.message_id);
  if (message || reference.fail_if_not_exists === false) return message;
  throw new DiscordError("unknownReference", [{ path: ["message_reference"], message: "Unknown message" }]);
}

function mayReadHistory(call: Call): boolean {
  if (call.channel.isVoice && !call.can("Connect")) refuse("missingAccess");
  return call.can("ReadMessageHistory");
}

/** Without the message content intent, the bot reads only its own messages, DMs and those that mention it. */
function readable(message: Message): APIMessage {
  const { world, guild } = message.channel;
  const { hasContentIntent, bot } = world.application;
  const open = hasContentIntent || !guild || message.author === bot || message.pinged.includes(bot.id);
  // Discord does not store a nonce with the message.
  const { nonce: _nonce, ...kept } = message.toJSON();
  return open ? kept : { ...kept, ...HIDDEN_CONTENT };
}

export const messageRoutes: Route[] = [
  route(
    "GET /channels/:channel/messages",
    (call) => {
      const messages = mayReadHistory(call) ? call.channel.messages : [];
      return page(call, messages, { max: 100, fallback: 50, fromEnd: true }).reverse().map(readable);
    },
    READS,
  ),

  route(
    "GET /channels/:channel/messages/:message",
    (call) => (mayReadHistory(call) ? readable(call.message) : refuse("missingAccess")),
    READS,
  ),

  route(
    "POST /channels/:channel/messages",
    (call) => {
      const { channel, world } = call;
      const { bot } = world.application;
      const draft = readDraft(call);
      const body = compose(world, draft);
      assertCanSend(call);
      const nonce = draft.nonce ?? undefined;
      const earlier = draft.enforce_nonce && nonce !== undefined ? world.nonces.recall(channel, nonce) : undefined;
      if (earlier) return earlier.deleted ? refuse("unknownMessage") : earlier;
      const allowedMentions = draft.allowed_mentions ?? undefined;
      const message = channel.post(bot, { ...body, nonce, allowedMentions, replyTo: repliedTo(call, draft) });
      world.nonces.remember(message);
      return message;
    },
    WRITES,
  ),

  route(
    "PATCH /channels/:channel/messages/:message",
    (call) => {
      const { message, world } = call;
      if (message.author !== world.application.bot) refuse("notTheAuthor");
      call.needActive();
      call.needUnlocked();
      const draft = readDraft(call);
      message.edit(compose(world, draft, message), draft.allowed_mentions ?? undefined);
      return message;
    },
    WRITES,
  ),

  route(
    "POST /channels/:channel/messages/:message/crosspost",
    (call) => {
      const { channel, message, world } = call;
      call.need(message.author === world.application.bot ? "SendMessages" : "ManageMessages");
      const isPlain = message.type === MessageType.Default;
      if (channel.type !== ChannelType.GuildAnnouncement || !isPlain) refuse("invalidMessageType");
      if (message.published) refuse("alreadyPublished");
      message.flags |= MessageFlags.Crossposted;
      message.announce("update");
      return message;
    },
    { limit: 10, seconds: 3600 },
  ),

  route(
    "DELETE /channels/:channel/messages/:message",
    (call) => {
      const { message } = call;
      call.needActive();
      if (!message.deletable) refuse("systemMessage");
      if (message.author !== call.world.application.bot) call.need("ManageMessages");
      // A bot that deletes a single message leaves no audit log entry.
      message.delete();
    },
    READS,
  ),

  route(
    "POST /channels/:channel/messages/bulk-delete",
    (call) => {
      const { messages } = call.body(z.object({ messages: z.array(id) }));
      call.need("ManageMessages");
      call.needActive();
      if (messages.length < 2 || messages.length > 100) refuse("bulkDeleteCount");
      if (!distinct(messages)) invalid("messages", "The list may not hold duplicates.");
      if (messages.some((one) => getSnowflakeTime(one) < call.world.now() - BULK_DELETE_AGE))
        refuse("tooOldToBulkDelete");
      call.actions.deleteMessages(call.channel, messages);
    },
    { limit: 1, seconds: 1 },
  ),

  route(
    "POST /channels/:channel/typing",
    (call) => {
      const { channel, world } = call;
      call.need(channel.sending);
      world.dispatch("TYPING_START", {
        channel_id: channel.id,
        guild_id: channel.guild?.id,
        user_id: world.application.id,
        timestamp: Math.floor(world.now() / 1000),
        member: channel.guild?.bot.toJSON(),
      });
    },
    WRITES,
  ),
];
