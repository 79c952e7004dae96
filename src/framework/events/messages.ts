import { MessageType } from "discord-api-types/v10";
import type { GuildContext } from "../context.ts";
import type { Attachment } from "../entities.ts";
import type { Cooldown } from "../guards/cooldown.ts";
import { buildChannelFailure } from "../replies/reveal.ts";
import { sendMessage } from "../replies/send.ts";
import { localMap } from "../storage/local.ts";

import type { EventPayloads } from "./payloads.ts";

type MessageEvent = EventPayloads["messageCreate"];

const recentlyRefused = localMap<true>("refused-messages");

/** Whether a person wrote the message. It is false for bots, webhooks and system messages such as a join or a pin. */
export function isHumanMessage({ type, author, webhook }: MessageEvent): boolean {
  return !author.bot && !webhook && (type === MessageType.Default || type === MessageType.Reply);
}

/** Whether a feature claims the message as a prefix command, in which case other features should ignore it. */
export function isClaimed(ctx: GuildContext, message: MessageEvent): boolean {
  return ctx.bot.features.some(
    (feature) => feature.claims && ctx.settings.isOn(feature) && feature.claims(ctx, message),
  );
}

/** The message's attachments, in the shape that interactions use. */
export function getAttachments({ attachments }: MessageEvent): Attachment[] {
  return attachments.map(({ contentType, ...file }) => ({ ...file, content_type: contentType ?? undefined }));
}

/** Replies with the error, but only once per cooldown window, so that a flood of messages gets a single reply. */
export async function refuseOnce(
  ctx: GuildContext,
  { id, channelId, author }: MessageEvent,
  { name, window }: Cooldown,
  error: unknown,
): Promise<void> {
  const key = `${name}/${author.id}`;
  if (recentlyRefused.get(ctx, key)) return;
  recentlyRefused.set(ctx, key, true, window);
  await sendMessage(ctx, channelId, buildChannelFailure(ctx, author.id, error), { replyTo: id });
}
