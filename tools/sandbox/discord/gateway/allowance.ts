import type { APIGatewaySessionStartLimit } from "discord-api-types/v10";

const TOTAL = 1_000;
const DAY_MS = 86_400_000;
const SPACING_MS = 5_000;

/** How many sessions the bot may start: 1,000 a day, and one in five seconds for each bucket of shards. */
export class IdentifyAllowance {
  used = 0;
  maxConcurrency = 1;
  #resetsAt = Date.now() + DAY_MS;
  readonly #lastByBucket = new Map<number, number>();

  spend(shardId: number): "granted" | "too soon" | "exhausted" {
    if (this.toJSON().remaining === 0) return "exhausted";
    const bucket = shardId % this.maxConcurrency;
    if (Date.now() - (this.#lastByBucket.get(bucket) ?? 0) < SPACING_MS) return "too soon";
    this.#lastByBucket.set(bucket, Date.now());
    this.used++;
    return "granted";
  }

  /** Restores the full allowance, as at the start of a day. */
  reset(): void {
    this.used = 0;
    this.#resetsAt = Date.now() + DAY_MS;
    this.#lastByBucket.clear();
  }

  toJSON(): APIGatewaySessionStartLimit {
    if (Date.now() >= this.#resetsAt) this.reset();
    return {
      total: TOTAL,
      remaining: Math.max(0, TOTAL - this.used),
      reset_after: this.#resetsAt - Date.now(),
      max_concurrency: this.maxConcurrency,
    };
  }
}
