import type { Config } from "../config.ts";
import type { ObjectStorage } from "../object-storage.ts";
import { hashText } from "../text/hash.ts";
import { hour, minute, second } from "../time-units.ts";
import type { DiscordBlock } from "./errors.ts";

const firstWait = 5 * second;
const longestWait = 5 * minute;
/** A ban can last a day, but the address that a Worker calls from may change sooner. */
const longestRetryAfter = hour;
/** A block that comes back within this time of its end is the same one, and gets a longer wait. */
const relapseWindow = 10 * minute;
/** The same window, if a call has worked in between. A ban of one route comes back at once, unlike a new IP ban. */
const relapseWindowAfterSuccess = 5 * second;
/** A call this soon after one that worked is probably a later step of the same action. */
const sameActionWindow = 5 * second;

/** Webhooks, which answer interactions, need no bot token, and Discord sometimes bans an address from them alone. */
export type CallKind = "bot" | "webhook";

interface KnownBlock extends DiscordBlock {
  /** How many times in a row Discord has refused. */
  readonly strikes: number;
  /** When the call that was refused should be tried again. It is later than `until` if only its route seems banned. */
  readonly retryAt: number;
}

const storageSlot = "discord-blocks";

/**
 * Remembers that Discord is refusing all calls, because more of them would only prolong a ban. Each object keeps its own
 * record, since objects may call from different addresses. Without storage, the record lasts as long as the client.
 */
export class DiscordBlocks {
  readonly #config: Config;
  readonly #storage: ObjectStorage | undefined;
  readonly #known = new Map<CallKind, KnownBlock>();
  /** The kinds of call that have worked since their last block. */
  readonly #recovered = new Set<CallKind>();
  #lastSuccessAt = 0;
  #loading: Promise<void> | undefined;
  #fingerprint = "";

  constructor(config: Config, storage?: ObjectStorage) {
    this.#config = config;
    this.#storage = storage;
  }

  /** The block that holds back this kind of call right now, if any. */
  async find(kind: CallKind): Promise<DiscordBlock | undefined> {
    await this.#load();
    const block = this.#known.get(kind);
    return block && block.until > Date.now() ? block : undefined;
  }

  /** Whether calls with the bot's token were blocked lately, and none has worked since. */
  async isInDoubt(): Promise<boolean> {
    await this.#load();
    return this.#known.has("bot") && !this.#recovered.has("bot");
  }

  noteSuccess(kind: CallKind): void {
    this.#recovered.add(kind);
    this.#lastSuccessAt = Date.now();
  }

  /** Whether giving up on this call would leave an action half done, or an interaction unanswered. */
  isMidAction(kind: CallKind): boolean {
    return kind === "webhook" || Date.now() - this.#lastSuccessAt < sameActionWindow;
  }

  /** Records a refusal of a call that `find` let through. */
  noteRefusal(kind: CallKind, reason: DiscordBlock["reason"], retryAfter = 0): DiscordBlock {
    const now = Date.now();
    const last = this.#known.get(kind);
    const hasRecovered = this.#recovered.delete(kind);
    // Calls that were in flight together count as one.
    if (last && last.until > now) return last;
    const window = hasRecovered ? relapseWindowAfterSuccess : relapseWindow;
    const strikes = last?.reason === reason && now < last.retryAt + window ? last.strikes + 1 : 1;
    const wait = Math.max(computeWait(reason, strikes), Math.min(retryAfter, longestRetryAfter));
    // Other calls work in between, so a job that keeps running into the ban must not shut them out for long.
    const isOneRoute = hasRecovered && strikes > 1;
    const block = { reason, until: now + (isOneRoute ? firstWait : wait), retryAt: now + wait, strikes };
    this.#known.set(kind, block);
    this.#storage?.set(storageSlot, this.#keyFor(kind), JSON.stringify(block), now + wait + relapseWindow);
    return { reason, until: block.retryAt };
  }

  #load(): Promise<void> {
    this.#loading ??= this.#readStorage();
    return this.#loading;
  }

  async #readStorage(): Promise<void> {
    const storage = this.#storage;
    if (!storage) return;
    this.#fingerprint = await hashText(`${this.#config.DISCORD_API_BASE} ${this.#config.DISCORD_TOKEN}`);
    for (const kind of ["bot", "webhook"] as const) {
      const saved = storage.get(storageSlot, this.#keyFor(kind));
      if (saved) this.#known.set(kind, JSON.parse(saved));
    }
  }

  /** With a new token or a move to a proxy, the key changes and the block is forgotten. */
  #keyFor(kind: CallKind): string {
    return `${kind}/${this.#fingerprint}`;
  }
}

function computeWait(reason: DiscordBlock["reason"], strikes: number): number {
  // One stray 401 must not stop moderation, so the next call gets to confirm it.
  if (reason === "invalid-token" && strikes === 1) return 0;
  return Math.min(firstWait * 2 ** (strikes - 1), longestWait);
}
