import type { RequestResult } from "../../platform/link/protocol.ts";
import type { CompanionRequest } from "./pending-requests.ts";

const keyPrefix = "voice:v1:";

/** The servers where the bot may be in voice, which a companion that takes over must ask for their orders. */
export class VoiceGuilds {
  readonly #kv: SyncKvStorage;

  constructor(kv: SyncKvStorage) {
    this.#kv = kv;
  }

  get guildIds(): string[] {
    return [...this.#kv.list({ prefix: keyPrefix })].map(([key]) => key.slice(keyPrefix.length));
  }

  /** A server counts from its first order to play, answered or not, until a companion has confirmed leaving. */
  async track({ guildId, kind }: CompanionRequest, pending: Promise<RequestResult>): Promise<RequestResult> {
    const key = keyPrefix + guildId;
    if (kind === "voicePlay" && !this.#kv.get(key)) this.#kv.put(key, true);
    const outcome = await pending;
    if (kind === "voiceLeave" && outcome.ok) this.#kv.delete(key);
    return outcome;
  }
}
