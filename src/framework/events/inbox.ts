import type { LinkEvent } from "../../platform/link/protocol.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import type { Feature } from "../feature.ts";
import { loadGuild } from "../load-guild.ts";
import { screeningTracker } from "../members/screening.ts";
import { voiceTracker } from "../members/voice.ts";
import { withServerLocale } from "../settings/language.ts";
import { localValue } from "../storage/local.ts";
import { callHandler } from "./handlers.ts";
import { type QueuedEvent, toMessagePayload } from "./payloads.ts";
import type { Tracker } from "./tracker.ts";

const handlerTimeoutMs = 20_000;
/** A resent event comes from the current gateway session or from one shortly before it. */
const maxStreams = 16;

const trackers: readonly Tracker[] = [voiceTracker, screeningTracker];

/** The last event seen in each stream, oldest stream first. */
const lastSeen = localValue<[stream: string, seq: number, at?: number][]>("seen-events");

/** A durable queue of events for each feature. */
export interface Backlog {
  /** The IDs of the features that have events waiting. */
  features(): string[];
  /** Returns false if the feature's queue has no room for the event. */
  push(feature: string, event: QueuedEvent): boolean;
  shift(feature: string): QueuedEvent | undefined;
}

interface BusyFeature {
  /** The times of the first and last events that did not fit in its backlog. */
  dropped?: { readonly from: number; readonly until: number };
}

/** Runs one server's event handlers. Each feature has its own queue, so a slow one delays no other. */
export class Inbox {
  readonly #ctx: GuildContext;
  readonly #backlog: Backlog;
  /** The features whose handler is still running, by ID. */
  readonly #busy = new Map<string, BusyFeature>();

  constructor(ctx: GuildContext, backlog: Backlog) {
    this.#ctx = ctx;
    this.#backlog = backlog;
  }

  /** Returns true once every event is handled or stored, and false if the companion must send them again. */
  async deliver(events: readonly LinkEvent[]): Promise<boolean> {
    const ctx = this.#ctx;
    const relevant = trackers.filter(({ inputs }) => events.some(({ kind }) => inputs.includes(kind)));
    const kinds = [...new Set(events.map(({ kind }) => kind)), ...relevant.flatMap(({ outputs }) => outputs)];
    const listeners = ctx.bot.features.filter((feature) => kinds.some((kind) => feature.events?.[kind]));
    if (listeners.length === 0) return true;
    if (!(await this.#load())) return false;

    // There is no `await` from here on, so the last-seen record, the shared state, the backlog and the handlers' own
    // writes are committed together.
    this.#resumeBacklog();
    const active = relevant.filter(({ outputs }) =>
      listeners.some((feature) => outputs.some((kind) => feature.events?.[kind]) && ctx.settings.isOn(feature)),
    );
    for (const tracker of relevant.filter((each) => !active.includes(each))) {
      for (const event of events) if (tracker.inputs.includes(event.kind)) tracker.updateExisting(ctx, event);
    }
    const findTracker = ({ kind }: LinkEvent): Tracker | undefined =>
      active.find(({ inputs }) => inputs.includes(kind));
    const wanted = events.filter((event) => findTracker(event) || listeners.some((one) => this.#wants(one, event)));
    for (const { event, lastHeardAt } of this.#markSeen(wanted)) {
      const derived = findTracker(event)?.track(ctx, event, lastHeardAt) ?? [];
      for (const body of [event.kind === "catchUp" ? { ...event, lastHeardAt } : event, ...derived]) {
        const queued = { ...body, at: event.at };
        for (const feature of listeners) if (this.#wants(feature, queued)) this.#dispatch(feature.id, queued);
      }
    }
    return true;
  }

  /** Resumes the events that were waiting when the object last stopped. */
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

  #wants(feature: Feature, { kind, data }: QueuedEvent): boolean {
    if (feature.events?.[kind] === undefined || !this.#ctx.settings.isOn(feature)) return false;
    const isMessage = kind === "messageCreate" || kind === "messageUpdate";
    return !isMessage || (feature.claims?.(this.#ctx, toMessagePayload(data)) ?? true);
  }

  /** Returns the events that are new, each with the time of the event before it. */
  #markSeen(events: readonly LinkEvent[]): { event: LinkEvent; lastHeardAt: number }[] {
    let streams = lastSeen.get(this.#ctx) ?? [];
    const fresh = events.flatMap((event) => {
      if (streams.some(([stream, seq]) => stream === event.stream && seq >= event.seq)) return [];
      const lastHeardAt = streams.at(-1)?.[2] ?? 0;
      streams = [...streams.filter(([stream]) => stream !== event.stream), [event.stream, event.seq, event.at]];
      return { event, lastHeardAt };
    });
    if (fresh.length > 0) lastSeen.set(this.#ctx, streams.slice(-maxStreams));
    return fresh;
  }

  /** Runs the feature's handler now, or queues the event if the feature is busy. */
  #dispatch(id: string, event: QueuedEvent): void {
    const busy = this.#busy.get(id);
    if (!busy) {
      const pending = this.#runHandler(id, event);
      if (pending) void this.#drainBacklog(id, pending);
    } else if (!this.#backlog.push(id, event)) {
      if (!busy.dropped) this.#ctx.log.warn("A feature is too far behind, and is missing events", { feature: id });
      busy.dropped = { from: busy.dropped?.from ?? event.at, until: event.at };
    }
  }

  #resumeBacklog(): void {
    for (const id of this.#backlog.features()) if (!this.#busy.has(id)) void this.#drainBacklog(id);
  }

  async #drainBacklog(id: string, running?: Promise<void>): Promise<void> {
    const busy: BusyFeature = {};
    this.#busy.set(id, busy);
    if (running) await running;
    for (let event = this.#backlog.shift(id); event; event = this.#backlog.shift(id)) {
      const pending = this.#runHandler(id, event);
      if (pending) await pending;
    }
    this.#busy.delete(id);
    if (!busy.dropped) return;
    const { from, until } = busy.dropped;
    this.#dispatch(id, { kind: "catchUp", data: { voiceStates: null }, at: until, lastHeardAt: from });
  }

  /** Never throws. Returns a promise only if the handler has not finished. */
  #runHandler(id: string, event: QueuedEvent): Promise<void> | undefined {
    const feature = this.#ctx.bot.features.find((each) => each.id === id);
    if (!feature?.events || !this.#wants(feature, event)) return undefined;
    const ctx = { ...withServerLocale(this.#ctx), log: this.#ctx.log.with({ feature: id, event: event.kind }) };
    try {
      const result = callHandler(feature.events, ctx, event);
      return result instanceof Promise ? waitForHandler(ctx, result) : undefined;
    } catch (error) {
      reportFailure(ctx, error);
      return undefined;
    }
  }
}

async function waitForHandler(ctx: GuildContext, handler: Promise<unknown>): Promise<void> {
  const ended = handler.catch((error: unknown) => reportFailure(ctx, error)).then(() => true);
  if (!(await waitAtMost(handlerTimeoutMs, ended))) ctx.log.warn("An event handler is slow; the next event goes ahead");
}
