import type { RequestResult } from "../../platform/link/protocol.ts";
import type { CompanionRequest } from "./pending-requests.ts";

const keyPrefix = "voice:v1:";

/** The servers where the bot may be in voice. A companion that takes over asks each of them what to play. */
export class VoiceGuilds {
  readonly #kv: SyncKvStorage;

  constructor(kv: SyncKvStorage) {
    this.#kv = kv;
  }

  get guildIds(): string[] {
    return [...this.#kv.list({ prefix: keyPrefix })].map(([key]) => key.slice(keyPrefix.length));
  }

  /** A server is listed from its first `voicePlay`, answered or not, until a companion confirms a `voiceLeave`. */
  async track({ guildId, kind }: CompanionRequest, pending: Promise<RequestResult>): Promise<RequestResult> {
    const key = keyPrefix + guildId;
    if (kind === "voicePlay" && !this.#kv.get(key)) this.#kv.put(key, true);
    const result = await pending;
    if (kind === "voiceLeave" && result.ok) this.#kv.delete(key);
    return result;
  }
}
