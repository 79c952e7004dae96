import { refuse } from "./errors.ts";

/** How Discord limits the DM channels that a bot opens. It publishes no numbers, so these are estimates. */
export class NewDms {
  /** More new channels than this within `seconds` are refused as too fast. */
  limit = 1_000;
  seconds = 600;
  /** A bot that keeps trying through this many refusals in a row is quarantined. */
  patience = 10;
  /** A quarantined bot can only message users that it has messaged before, until it appeals. */
  quarantined = false;
  #refusalsInARow = 0;
  readonly #openedAt = new Map<string, number>();

  open(userId: string, now: number = Date.now()): void {
    if (this.#openedAt.has(userId)) return;
    if (this.quarantined) refuse("quarantined");
    const since = now - this.seconds * 1000;
    if ([...this.#openedAt.values()].filter((at) => at > since && at <= now).length >= this.limit) {
      this.quarantined = ++this.#refusalsInARow >= this.patience;
      refuse("openingDmsTooFast");
    }
    this.#refusalsInARow = 0;
    this.#openedAt.set(userId, now);
  }
}
