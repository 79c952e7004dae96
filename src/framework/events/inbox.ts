import type { LinkEvent } from "../../platform/link/protocol.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { Feature } from "../feature.ts";
import { loadGuild } from "../load-guild.ts";
import { withServerLocale } from "../settings/language.ts";
import { localValue } from "../storage/local.ts";
import { callHandler } from "./handlers.ts";

const handlerTimeoutMs = 20_000;
/** A resent event is from the present gateway session or one just before it. */
const streamsRemembered = 16;

/** The last event seen of each stream, oldest stream first. */
const seen = localValue<[stream: string, seq: number][]>("seen-events");

/** A durable queue of events for each feature. */
export interface Backlog {
  /** Those with events waiting. */
  features(): string[];
  /** False when the feature's queue has no room for it. */
  push(feature: string, event: LinkEvent): boolean;
  shift(feature: string): LinkEvent | undefined;
}

/** Runs one server's event handlers. Each feature takes its events in a line of its own, and waits for no other. */
export class Inbox {
  readonly #ctx: GuildContext;
  readonly #backlog: Backlog;
  /** The features whose handler is still running, and the last event that each one's backlog had no room for. */
  readonly #busy = new Map<string, { dropped?: LinkEvent }>();

  constructor(ctx: GuildContext, backlog: Backlog) {
    this.#ctx = ctx;
    this.#backlog = backlog;
  }

  /** True once every event is handled or safely waiting; false if the companion must send them again. */
  async deliver(events: readonly LinkEvent[]): Promise<boolean> {
    const listeners = this.#ctx.bot.features.filter((feature) => events.some(({ kind }) => feature.events?.[kind]));
    if (listeners.length === 0) return true;
    if (!(await this.#load())) return false;

    // No `await` from here on: the mark, the backlog and what the handlers write are then one commit.
    this.#resumeBacklog();
    const wanted = events.filter((event) => listeners.some((feature) => this.#wants(feature, event)));
    for (const event of this.#markSeen(wanted)) {
      for (const feature of listeners) if (this.#wants(feature, event)) this.#offer(feature.id, event);
    }
    return true;
  }

  /** Takes up the events that were waiting when the object last stopped. */
  async recover(): Promise<void> {
    if (this.#backlog.features().length > 0 && (await this.#load())) this.#resumeBacklog();
  }

  async #load(): Promise<boolean> {
    try {
      await loadGuild(this.#ctx);
      const { bot, settings } = this.#ctx;
      for (const feature of bot.features) {
        if (feature.prepareForEvents && settings.isOn(feature)) await feature.prepareForEvents(this.#ctx);
      }
      return true;
    } catch (error) {
      reportFailure(this.#ctx, error);
      return false;
    }
  }

  #wants(feature: Feature, { kind, data }: LinkEvent): boolean {
    if (feature.events?.[kind] === undefined || !this.#ctx.settings.isOn(feature)) return false;
    const isMessage = kind === "messageCreate" || kind === "messageUpdate";
    return !isMessage || (feature.claims?.(this.#ctx, data) ?? true);
  }

  /** Returns the events that are new. */
  #markSeen(events: readonly LinkEvent[]): LinkEvent[] {
    const marks = new Map(seen.get(this.#ctx));
    const fresh = events.filter(({ stream, seq }) => {
      if (seq <= (marks.get(stream) ?? -1)) return false;
      marks.delete(stream);
      marks.set(stream, seq);
      return true;
    });
    if (fresh.length > 0) seen.set(this.#ctx, [...marks].slice(-streamsRemembered));
    return fresh;
  }

  #offer(id: string, event: LinkEvent): void {
    const line = this.#busy.get(id);
    if (!line) {
      const pending = this.#start(id, event);
      if (pending) void this.#workOff(id, pending);
    } else if (!this.#backlog.push(id, event)) {
      if (!line.dropped) this.#ctx.log.warn("A feature is too far behind, and is missing events", { feature: id });
      line.dropped = event;
    }
  }

  #resumeBacklog(): void {
    for (const id of this.#backlog.features()) if (!this.#busy.has(id)) void this.#workOff(id);
  }

  async #workOff(id: string, first?: Promise<void>): Promise<void> {
    const line: { dropped?: LinkEvent } = {};
    this.#busy.set(id, line);
    if (first) await first;
    for (let event = this.#backlog.shift(id); event; event = this.#backlog.shift(id)) {
      const pending = this.#start(id, event);
      if (pending) await pending;
    }
    this.#busy.delete(id);
    if (line.dropped) this.#offer(id, { ...line.dropped, kind: "catchUp", data: { voiceStates: null } });
  }

  /** Never fails. Returns a promise only if the handler has not finished. */
  #start(id: string, event: LinkEvent): Promise<void> | undefined {
    const feature = this.#ctx.bot.features.find((each) => each.id === id);
    if (!feature?.events || !this.#wants(feature, event)) return undefined;
    const ctx = { ...withServerLocale(this.#ctx), log: this.#ctx.log.with({ feature: id, event: event.kind }) };
    try {
      const result = callHandler(feature.events, ctx, event);
      return result instanceof Promise ? finish(ctx, result) : undefined;
    } catch (error) {
      reportFailure(ctx, error);
      return undefined;
    }
  }
}

async function finish(ctx: GuildContext, handler: Promise<unknown>): Promise<void> {
  const ended = handler.catch((error: unknown) => reportFailure(ctx, error)).then(() => true);
  if (!(await waitAtMost(handlerTimeoutMs, ended))) ctx.log.warn("An event handler is slow; the next event goes ahead");
}
