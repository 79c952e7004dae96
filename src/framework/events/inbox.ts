import { withCallBudget } from "../../platform/call-budget.ts";
import type { LinkEvent } from "../../platform/link/protocol.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import { markTransient } from "../errors/transient.ts";
import type { Feature } from "../feature.ts";
import { loadGuild } from "../load-guild.ts";
import { screeningTracker } from "../members/screening.ts";
import { voiceTracker } from "../members/voice.ts";
import type { EventPublisher } from "../services/events.ts";
import { withServerLocale } from "../settings/language.ts";
import { auditLogTracker, claimLiveEntries } from "./audit-log/live.ts";
import { wantsAuditLog } from "./audit-log/subscription.ts";
import { readSeenEvents, type SeenEvent, saveEventState } from "./event-state.ts";
import { callHandler } from "./handlers.ts";
import { type PreparedEvent, prepareEvent, type QueuedEvent } from "./payloads.ts";
import type { Tracker } from "./tracker.ts";

const handlerTimeoutMs = 20_000;
/** A resent event comes from the current gateway session or from one shortly before it. */
const maxStreams = 16;

const trackers: readonly Tracker[] = [voiceTracker, screeningTracker, auditLogTracker];

/** A durable queue of events for each feature. */
export interface Backlog {
  /** The IDs of the features that have events waiting. */
  features(): string[];
  /** Returns false if the feature's queue has no room for the event. */
  push(feature: string, event: QueuedEvent): boolean;
  shift(feature: string): QueuedEvent | undefined;
}

interface Delivery {
  readonly event: LinkEvent;
  readonly prepared: PreparedEvent;
}

interface NewDelivery extends Delivery {
  /** The time of the event before this one. */
  readonly lastHeardAt: number;
}

interface BusyFeature {
  /** The times of the first and last events that did not fit in its backlog. */
  dropped?: { readonly from: number; readonly until: number };
}

/** Runs one server's event handlers. Each feature has its own queue, so a slow one delays no other. */
export class Inbox implements EventPublisher {
  readonly #ctx: GuildContext;
  readonly #backlog: Backlog;
  /** The features whose handler is still running, by ID. */
  readonly #busy = new Map<string, BusyFeature>();

  constructor(ctx: GuildContext, backlog: Backlog) {
    this.#ctx = ctx;
    this.#backlog = backlog;
  }

  /** Returns true once every event is handled or stored, and false if the companion must send them again. */
  deliver(events: readonly LinkEvent[]): Promise<boolean> {
    // The handlers for one batch share an invocation, and so they share its limit on calls.
    return withCallBudget(() => this.#deliver(events));
  }

  async #deliver(events: readonly LinkEvent[]): Promise<boolean> {
    const ctx = this.#ctx;
    const relevant = trackers.filter(({ inputs }) => events.some(({ kind }) => inputs.includes(kind)));
    const kinds = [...new Set(events.map(({ kind }) => kind)), ...relevant.flatMap(({ outputs }) => outputs)];
    const listeners = ctx.bot.features
      .filter((feature) => kinds.some((kind) => feature.events?.[kind]))
      // A feature that can put a new member on hold has to do so before the others hear of the join.
      .sort((a, b) => Number("holds" in b) - Number("holds" in a));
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
    const findTrackers = ({ kind }: LinkEvent): Tracker[] => active.filter(({ inputs }) => inputs.includes(kind));
    const wanted = events.flatMap((event): Delivery | [] => {
      const prepared = prepareEvent(event);
      const isWanted = findTrackers(event).length > 0 || listeners.some((feature) => this.#wants(feature, prepared));
      return isWanted ? { event, prepared } : [];
    });
    const { fresh, seen } = findNewEvents(ctx, wanted);
    try {
      for (const { event, prepared, lastHeardAt } of dropKnownAuditEntries(ctx, fresh)) {
        const derived = findTrackers(event).flatMap((tracker) => tracker.track(ctx, event, lastHeardAt));
        this.#broadcast(listeners, event.kind === "catchUp" ? prepareEvent({ ...event, lastHeardAt }) : prepared);
        for (const body of derived) this.#broadcast(listeners, prepareEvent({ ...body, at: event.at }));
      }
    } finally {
      saveEventState(ctx, fresh.length > 0 ? seen : undefined);
    }
    return true;
  }

  async publish(produce: () => readonly QueuedEvent[]): Promise<void> {
    if (!(await this.#load())) throw markTransient(new Error("The features are not ready for events"));
    this.#resumeBacklog();
    for (const event of produce()) this.#broadcast(this.#ctx.bot.features, prepareEvent(event));
  }

  /** Resumes the events that were waiting when the object last stopped. */
  async recover(): Promise<void> {
    if (this.#backlog.features().length > 0 && (await this.#load())) withCallBudget(() => this.#resumeBacklog());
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

  #wants(feature: Feature, { kind, payload }: PreparedEvent): boolean {
    if (feature.events?.[kind] === undefined || !this.#ctx.settings.isOn(feature)) return false;
    if (kind === "auditLogEntry") return wantsAuditLog(this.#ctx, feature, payload.action_type);
    if (kind === "memberReleased") return payload.featureIds.includes(feature.id);
    const isMessage = kind === "messageCreate" || kind === "messageUpdate";
    return !isMessage || (feature.claims?.(this.#ctx, payload) ?? true);
  }

  #broadcast(features: readonly Feature[], event: PreparedEvent): void {
    for (const feature of features) if (this.#wants(feature, event)) this.#dispatch(feature, event);
  }

  /** Runs the feature's handler now, or queues the event if the feature is busy. */
  #dispatch(feature: Feature, event: PreparedEvent): void {
    const { id } = feature;
    const { queued } = event;
    const busy = this.#busy.get(id);
    if (!busy) {
      const pending = this.#runHandler(feature, event);
      if (pending) void this.#drainBacklog(id, pending);
    } else if (!this.#backlog.push(id, queued)) {
      if (!busy.dropped) this.#ctx.log.warn("A feature is too far behind, and is missing events", { feature: id });
      busy.dropped = { from: busy.dropped?.from ?? queued.at, until: queued.at };
    }
  }

  #resumeBacklog(): void {
    for (const id of this.#backlog.features()) if (!this.#busy.has(id)) void this.#drainBacklog(id);
  }

  async #drainBacklog(id: string, running?: Promise<void>): Promise<void> {
    // The feature may have been removed from the bot since its events were stored.
    const feature = this.#ctx.bot.features.find((each) => each.id === id);
    const busy: BusyFeature = {};
    this.#busy.set(id, busy);
    if (running) await running;
    for (let queued = this.#backlog.shift(id); queued; queued = this.#backlog.shift(id)) {
      const event = prepareEvent(queued);
      const pending = feature && this.#wants(feature, event) && this.#runHandler(feature, event);
      if (pending) await pending;
    }
    this.#busy.delete(id);
    saveEventState(this.#ctx);
    if (!feature || !busy.dropped) return;
    const { from: lastHeardAt, until: at } = busy.dropped;
    this.#broadcast([feature], prepareEvent({ kind: "catchUp", data: { voiceStates: null }, at, lastHeardAt }));
  }

  /** Never throws. Returns a promise only if the handler has not finished. */
  #runHandler({ id, events = {} }: Feature, event: PreparedEvent): Promise<void> | undefined {
    const ctx = { ...withServerLocale(this.#ctx), log: this.#ctx.log.with({ feature: id, event: event.kind }) };
    try {
      const result = callHandler(events, ctx, event);
      return result instanceof Promise ? waitForHandler(ctx, result) : undefined;
    } catch (error) {
      reportFailure(ctx, error);
      return undefined;
    }
  }
}

/** Also returns the last event seen in each stream, once the new ones are included. */
function findNewEvents(
  ctx: GuildContext,
  deliveries: readonly Delivery[],
): { fresh: NewDelivery[]; seen: SeenEvent[] } {
  let streams = readSeenEvents(ctx);
  const fresh = deliveries.flatMap(({ event, prepared }) => {
    if (streams.some(([stream, seq]) => stream === event.stream && seq >= event.seq)) return [];
    const lastHeardAt = streams.at(-1)?.[2] ?? 0;
    streams = [...streams.filter(([stream]) => stream !== event.stream), [event.stream, event.seq, event.at]];
    return { event, prepared, lastHeardAt };
  });
  return { fresh, seen: streams.slice(-maxStreams) };
}

function dropKnownAuditEntries(ctx: GuildContext, deliveries: readonly NewDelivery[]): NewDelivery[] {
  const entries = deliveries.flatMap(({ event }) => (event.kind === "auditLogEntry" ? [event.data] : []));
  const claimed = new Set(claimLiveEntries(ctx, entries));
  return deliveries.filter(({ event }) => event.kind !== "auditLogEntry" || claimed.has(event.data));
}

async function waitForHandler(ctx: GuildContext, handler: Promise<unknown>): Promise<void> {
  const ended = handler.catch((error: unknown) => reportFailure(ctx, error)).then(() => true);
  if (!(await waitAtMost(handlerTimeoutMs, ended))) ctx.log.warn("An event handler is slow; the next event goes ahead");
}
