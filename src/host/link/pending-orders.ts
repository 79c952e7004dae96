import type { LinkFrame, Outcome } from "../../platform/link/protocol.ts";
import type { Peer } from "./peer.ts";

export type Order = Pick<Extract<LinkFrame, { type: "order" }>, "guildId" | "kind" | "data">;

export const offline: Outcome = { ok: false, code: "offline", message: "No companion is active." };

/** Orders that await their reply. Memory is enough: the caller's request keeps the object awake. */
export class PendingOrders {
  readonly #waiting = new Map<string, (outcome: Outcome) => void>();

  async send(holder: Peer, term: number, order: Order, timeoutMs: number): Promise<Outcome> {
    const id = crypto.randomUUID();
    const { promise, resolve } = Promise.withResolvers<Outcome>();
    const late: Outcome = { ok: false, code: "timeout", message: `No reply within ${timeoutMs} ms.` };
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

  settle(id: string, outcome: Outcome): void {
    this.#waiting.get(id)?.(outcome);
  }
}
