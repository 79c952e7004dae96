import type { GuildContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import { reportFailure } from "../errors/failure.ts";
import { type HasStorage, localValue } from "../storage/local.ts";
import { memoryValue } from "../storage/memory.ts";

type Snapshots = Record<string, { readonly value: unknown; readonly expiresAt: number }>;

/** The last event seen in a stream. */
export type SeenEvent = [stream: string, seq: number, at?: number];

/** Oldest stream first. The snapshots follow the newest stream's entry, where earlier releases ignore them. */
const record = localValue<[...SeenEvent, snapshots?: Snapshots][]>("seen-events");

/** How to take a snapshot of each state that has been used since the last save, by name. */
const getUnsaved = memoryValue(() => new Map<string, () => Snapshots[string]>());

export interface EventStateDeclaration<State> {
  /** It is stored, so it must never change. */
  readonly name: string;
  /** How long a snapshot is kept after the state was last used, in milliseconds. */
  readonly lifetime: number;
  /** `saved` is the last snapshot, if there is one. It may come from an earlier release. */
  restore(ctx: GuildContext, saved: unknown): State;
  /** Returns a snapshot as JSON. It runs after each batch of events that used the state, so keep it small. */
  save(state: State): unknown;
}

/**
 * Memory for event handlers that survives hibernation and restarts, such as a sliding window. It costs no row writes,
 * because it is saved in the row that records which events were seen.
 *
 * @example
 * const getJoins = eventState({
 *   name: "greetings.joins",
 *   lifetime: minute,
 *   restore: (_ctx, saved) => z.array(z.number()).catch([]).parse(saved),
 *   save: (times) => times.slice(-100),
 * });
 */
export function eventState<State>(declaration: EventStateDeclaration<State>): (ctx: GuildContext) => State {
  const { name, lifetime, restore, save } = declaration;
  recordDeclaration("local storage slot", name);
  const getHolder = memoryValue((): { state?: State } => ({}));
  return (ctx) => {
    const holder = getHolder(ctx);
    holder.state ??= restore(ctx, readSnapshots(ctx)[name]?.value);
    const { state } = holder;
    getUnsaved(ctx).set(name, () => ({ value: save(state), expiresAt: Date.now() + lifetime }));
    return state;
  };
}

export function readSeenEvents(ctx: HasStorage): SeenEvent[] {
  return (record.get(ctx) ?? []).map(([stream, seq, at]) => [stream, seq, at]);
}

/** Writes the events that were seen and every `eventState` in one row, unless neither has changed. */
export function saveEventState(ctx: GuildContext, newlySeen?: readonly SeenEvent[]): void {
  const unsaved = getUnsaved(ctx);
  if (!newlySeen && unsaved.size === 0) return;
  const snapshots = readSnapshots(ctx);
  for (const [name, takeSnapshot] of unsaved) {
    try {
      snapshots[name] = takeSnapshot();
    } catch (error) {
      // A bug in one feature must not make the companion send everyone's events again.
      reportFailure(ctx, error);
    }
  }
  unsaved.clear();
  const seen = newlySeen ?? readSeenEvents(ctx);
  const [stream = "", seq = 0, at = 0] = seen.at(-1) ?? [];
  record.set(ctx, [...seen.slice(0, -1), [stream, seq, at, snapshots]]);
}

function readSnapshots(ctx: HasStorage): Snapshots {
  const stored = Object.entries(record.get(ctx)?.at(-1)?.[3] ?? {});
  return Object.fromEntries(stored.filter(([, { expiresAt }]) => expiresAt > Date.now()));
}
