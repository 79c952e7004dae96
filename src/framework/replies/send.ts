import { type APIMessage, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { unless } from "../../runtime/discord/errors.ts";
import { threadClosed } from "../../runtime/discord/threads.ts";
import type { AppContext } from "../context.ts";
import { digestOf } from "../text/digest.ts";
import { bodyOf } from "./body.ts";
import { earlierPost, postOnce, type Sender } from "./once.ts";
import { type Message, toMessage } from "./reply.ts";

type Caller = Pick<AppContext, "discord">;

export interface SendOptions {
  /** Names this post and no other in its channel, so that a job which runs again does not make it twice. */
  readonly once?: string;
  /** Where Discord allows no reply, as without Read Message History or to a system notice, it is a plain post. */
  readonly replyTo?: string;
}

export interface SentMessage {
  readonly channelId: string;
  readonly id: string;
}

export async function sendMessage(
  ctx: Sender,
  channelId: string,
  message: string | Message,
  { once, replyTo }: SendOptions = {},
): Promise<SentMessage> {
  const { data, files } = bodyOf(toMessage(message));
  // With a nonce, the client may repeat a call that got no answer.
  const nonce = await nonceOf(channelId, once ?? crypto.randomUUID());
  const body = { ...data, files, nonce, enforce_nonce: true };

  async function create(): Promise<APIMessage> {
    if (replyTo !== undefined) {
      const message_reference = { message_id: replyTo, fail_if_not_exists: false };
      const reply = await unless(
        ctx.discord.channels.createMessage(channelId, { ...body, message_reference }),
        Code.CannotReplyWithoutPermissionToReadMessageHistory,
        Code.InvalidFormBodyOrContentType,
      );
      if (reply) return reply;
    }
    return ctx.discord.channels.createMessage(channelId, body);
  }

  const id = once === undefined ? (await create()).id : await postOnce(ctx, { ...body, channelId }, create);
  return { channelId, id };
}

function nonceOf(channelId: string, once: string): Promise<string> {
  return digestOf(`${channelId}/${once}`);
}

/** Discord's codes for a message that is gone, or in a channel that is gone or closed to the bot. */
export const messageOutOfReach: readonly Code[] = [
  Code.UnknownMessage,
  Code.UnknownChannel,
  Code.MissingAccess,
  Code.MissingPermissions,
  ...threadClosed,
];

/** Replaces the whole message. */
export function editMessage(
  { discord }: Caller,
  channelId: string,
  messageId: string,
  message: string | Message,
): Promise<APIMessage> {
  const { data, files } = bodyOf(toMessage(message));
  return discord.channels.editMessage(channelId, messageId, { ...data, files });
}

/** For tidying up: a message that is gone already, or out of the bot's reach, is no failure. */
export async function discardMessage({ discord }: Caller, { channelId, id }: SentMessage): Promise<void> {
  await unless(discord.channels.deleteMessage(channelId, id), ...messageOutOfReach);
}

/** The same for a post that was named with `once`, and which Discord may have made without saying so. */
export async function discardPost(
  ctx: Sender,
  { channelId, once }: { channelId: string; once: string },
): Promise<void> {
  const id = await unless(earlierPost(ctx, { channelId, nonce: await nonceOf(channelId, once) }), ...messageOutOfReach);
  if (id !== undefined) await discardMessage(ctx, { channelId, id });
}
