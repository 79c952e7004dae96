import { randomBytes } from "node:crypto";
import { type APIWebhook, WebhookType } from "discord-api-types/v10";
import type { Channel } from "./channel.ts";

/** A channel's incoming webhook. */
export class Webhook {
  readonly id: string;
  readonly token = randomBytes(51).toString("base64url");
  readonly channel: Channel;
  readonly name: string;

  constructor(channel: Channel, name: string) {
    this.id = channel.world.createId();
    this.channel = channel;
    this.name = name;
    channel.webhooks.set(this.id, this);
  }

  toJSON(): APIWebhook {
    const { id, token, name, channel } = this;
    const place = { channel_id: channel.id, guild_id: channel.guild?.id };
    return { id, token, name, ...place, type: WebhookType.Incoming, avatar: null, application_id: null };
  }
}
