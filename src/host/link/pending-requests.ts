import type { LinkFrame, RequestResult } from "../../platform/link/protocol.ts";
import type { Peer } from "./peer.ts";

export type CompanionRequest = Pick<Extract<LinkFrame, { type: "order" }>, "guildId" | "kind" | "data">;

export const offlineResult: RequestResult = { ok: false, code: "offline", message: "No companion is active." };

/** Orders that await their reply. Memory is enough: the caller's request keeps the object awake. */
export class PendingRequests {
  readonly #waiting = new Map<string, (outcome: RequestResult) => void>();

  async send(holder: Peer, term: number, order: CompanionRequest, timeoutMs: number): Promise<RequestResult> {
    const id = crypto.randomUUID();
    const { promise, resolve } = Promise.withResolvers<RequestResult>();
    const late: RequestResult = { ok: false, code: "timeout", message: `No reply within ${timeoutMs} ms.` };
    const timer = setTimeout(() => resolve(late), timeoutMs);
    this.#waiting.set(id, resolve);
    try {
      holder.send({ type: "order", term, id, ...order });
      return await promise;
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(id);
    }
  }

  settle(id: string, outcome: RequestResult): void {
    this.#waiting.get(id)?.(outcome);
  }
}
