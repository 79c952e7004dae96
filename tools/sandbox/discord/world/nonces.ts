import type { Channel } from "./channel.ts";
import type { Message } from "./message.ts";
import { getSnowflakeTime } from "./snowflake.ts";

/** Discord's docs say "the past few minutes". This is the strictest reading. */
const MEMORY = 2 * 60_000;

/** The bot's recent messages by nonce, including deleted ones. */
export class Nonces {
  readonly #messages = new Map<string, Message>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  remember(message: Message): void {
    if (message.nonce !== undefined) this.#messages.set(`${message.channel.id}/${message.nonce}`, message);
  }

  recall(channel: Channel, nonce: string | number): Message | undefined {
    this.forget(this.#now() - MEMORY);
    return this.#messages.get(`${channel.id}/${nonce}`);
  }

  /** Forgets the nonces of messages up to that time, as Discord does after a few minutes. */
  forget(upTo = Number.POSITIVE_INFINITY): void {
    for (const [key, { id }] of this.#messages) if (getSnowflakeTime(id) <= upTo) this.#messages.delete(key);
  }
}
