import type { Channel } from "./channel.ts";
import type { Message } from "./message.ts";
import { timeOf } from "./snowflake.ts";

/** Discord says "the past few minutes". This is the least that can mean. */
const MEMORY = 2 * 60_000;

/** The bot's recent messages by nonce, the deleted ones too. */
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

  /** As if minutes had passed since the messages up to that time. */
  forget(upTo = Number.POSITIVE_INFINITY): void {
    for (const [key, { id }] of this.#messages) if (timeOf(id) <= upTo) this.#messages.delete(key);
  }
}
