import type { LinkFrame, RequestResult } from "../../platform/link/protocol.ts";
import type { Peer } from "./peer.ts";

export type CompanionRequest = Pick<Extract<LinkFrame, { type: "order" }>, "guildId" | "kind" | "data">;

export const offlineResult: RequestResult = { ok: false, code: "offline", message: "No companion is active." };

/** Requests that are waiting for a reply. Memory is enough, because the caller's RPC keeps the object awake. */
export class PendingRequests {
  readonly #waiting = new Map<string, (result: RequestResult) => void>();

  async send(holder: Peer, term: number, request: CompanionRequest, timeoutMs: number): Promise<RequestResult> {
    const id = crypto.randomUUID();
    const { promise, resolve } = Promise.withResolvers<RequestResult>();
    const timedOut: RequestResult = { ok: false, code: "timeout", message: `No reply within ${timeoutMs} ms.` };
    const timer = setTimeout(() => resolve(timedOut), timeoutMs);
    this.#waiting.set(id, resolve);
    try {
      holder.send({ type: "order", term, id, ...request });
      return await promise;
    } finally {
      clearTimeout(timer);
      this.#waiting.delete(id);
    }
  }

  settle(id: string, result: RequestResult): void {
    this.#waiting.get(id)?.(result);
  }
}
