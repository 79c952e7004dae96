import { type APIMessage, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { DiscordError, hasDiscordCode, ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { closedThreadCodes } from "../../platform/discord/threads.ts";
import { hashText } from "../../platform/text/hash.ts";
import type { AppContext } from "../context.ts";
import { buildMessageBody } from "./body.ts";
import { createForumPost, knownForums } from "./forum.ts";
import { findEarlierPost, postOnce, type Sender } from "./once.ts";
import { type Message, toMessage } from "./reply.ts";

type Caller = Pick<AppContext, "discord">;

export interface SendOptions {
  /** An idempotency key, unique within the channel. A job that runs again with the same key does not post twice. */
  readonly once?: string;
  /**
   * The message to reply to. If Discord refuses the reply, as without Read Message History, a plain message is sent.
   */
  readonly replyTo?: string;
  /** The title of the post, if the channel is a forum. By default, the message's first line. */
  readonly title?: string;
  /** Publishes it to followers, if the channel is an announcement channel. A failure to publish is only logged. */
  readonly publish?: boolean;
}

/** Identifies a message that the bot has sent, so that it can be edited or deleted later. */
export interface SentMessage {
  readonly channelId: string;
  readonly id: string;
}

/**
 * Posts in a channel or thread. In a forum it opens a post, and the result's `channelId` is that post.
 *
 * @example
 * // With `once`, a job that is retried posts the message only once.
 * await sendMessage(ctx, channelId, { content: ctx.t("The vote has closed.") }, { once: `votes/${id}/closed` });
 */
export async function sendMessage(
  ctx: Sender,
  channelId: string,
  message: string | Message,
  { once, replyTo, title, publish }: SendOptions = {},
): Promise<SentMessage> {
  const { data, files } = buildMessageBody(toMessage(message));
  // With a nonce, the client may repeat a call that got no answer.
  const nonce = await buildNonce(channelId, once ?? crypto.randomUUID());
  const body = { ...data, files, nonce, enforce_nonce: true };

  async function createMessage(): Promise<APIMessage> {
    if (replyTo !== undefined) {
      const message_reference = { message_id: replyTo, fail_if_not_exists: false };
      const reply = await ignoreDiscordErrors(
        ctx.discord.channels.createMessage(channelId, { ...body, message_reference }),
        Code.CannotReplyWithoutPermissionToReadMessageHistory,
        Code.InvalidFormBodyOrContentType,
      );
      if (reply) return reply;
    }
    return ctx.discord.channels.createMessage(channelId, body);
  }

  async function create(): Promise<string> {
    if (!knownForums.get(ctx, channelId)) {
      const created = await ignoreDiscordErrors(createMessage(), Code.CannotSendMessagesInNonTextChannel);
      if (created) return created.id;
      knownForums.set(ctx, channelId, true);
    }
    return createForumPost(ctx, channelId, { data, files }, title);
  }

  const id = await (once === undefined ? create() : postOnce(ctx, { ...body, channelId }, create));
  const sent = locate(ctx, channelId, id);
  if (publish && sent.channelId === channelId) await publishMessage(ctx, sent);
  return sent;
}

/** A forum post's first message is in a thread with the same ID. */
function locate(ctx: Sender, channelId: string, id: string): SentMessage {
  return { channelId: knownForums.get(ctx, channelId) ? id : channelId, id };
}

/** Discord publishes about ten messages an hour in a channel. The post is up, so this must not make the caller retry. */
async function publishMessage({ discord, log }: Sender, { channelId, id }: SentMessage): Promise<void> {
  try {
    await discord.channels.crosspostMessage(channelId, id);
  } catch (error) {
    if (!(error instanceof DiscordError)) throw error;
    if (hasDiscordCode(error, Code.ThisMessageWasAlreadyCrossposted, Code.InvalidMessageType)) return;
    log?.warn("A post could not be published", { channelId, cause: error.message });
  }
}

function buildNonce(channelId: string, once: string): Promise<string> {
  return hashText(`${channelId}/${once}`);
}

/** Discord's codes for a message that is gone, or in a channel that is gone or closed to the bot. */
export const unreachableMessageCodes: readonly Code[] = [
  Code.UnknownMessage,
  Code.UnknownChannel,
  Code.MissingAccess,
  Code.MissingPermissions,
  ...closedThreadCodes,
];

/** Replaces the whole message. */
export function editMessage(
  { discord }: Caller,
  channelId: string,
  messageId: string,
  message: string | Message,
): Promise<APIMessage> {
  const { data, files } = buildMessageBody(toMessage(message));
  return discord.channels.editMessage(channelId, messageId, { ...data, files });
}

/** Deletes a message, ignoring one that is already gone or that the bot can no longer reach. */
export async function discardMessage({ discord }: Caller, { channelId, id }: SentMessage): Promise<void> {
  await ignoreDiscordErrors(discord.channels.deleteMessage(channelId, id), ...unreachableMessageCodes);
}

/** Like `discardMessage`, for a message that was sent with `once` and that Discord may never have confirmed. */
export async function discardPost(
  ctx: Sender,
  { channelId, once }: { channelId: string; once: string },
): Promise<void> {
  const id = await ignoreDiscordErrors(
    findEarlierPost(ctx, { channelId, nonce: await buildNonce(channelId, once) }),
    ...unreachableMessageCodes,
  );
  if (id !== undefined) await discardMessage(ctx, locate(ctx, channelId, id));
}
