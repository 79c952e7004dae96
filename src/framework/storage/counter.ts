import { recordDeclaration } from "../declarations.ts";
import type { Count, CounterStore } from "../services/counters.ts";
import { assertStorableKey } from "./keys.ts";

interface HasCounters {
  readonly counters: CounterStore;
}

/** Whole numbers by key, usually a user ID. A key that was never counted reads as 0, and 0 is not stored. */
export interface Counter {
  /** Returns the new total. */
  add(ctx: HasCounters, key: string, amount?: number): number;
  get(ctx: HasCounters, key: string): number;
  set(ctx: HasCounters, key: string, total: number): void;
  /** Highest first; all of them unless a range is given. */
  top(ctx: HasCounters, range?: { readonly limit: number; readonly offset?: number }): Count[];
  /** How many keys have a higher total. Add 1 to get a rank, or pass 0 to count the keys. */
  countAbove(ctx: HasCounters, total: number): number;
  clear(ctx: HasCounters): void;
}

/**
 * Counts that change too often to query Postgres each time. They are kept in the guild object and written to Postgres
 * on the hour. The name is stored, so it must never change. To count by period, put the period in the name.
 *
 * @example
 * const thanks = counter("thanks.received");
 * const total = thanks.add(ctx, userId);
 */
export function counter(name: string): Counter {
  recordDeclaration("counter", name);

  function add({ counters }: HasCounters, key: string, amount = 1): number {
    assertStorableKey(name, key);
    return counters.add(name, key, amount);
  }

  return {
    add,
    get: ({ counters }, key) => counters.get(name, key),
    set: (ctx, key, total) => void add(ctx, key, total - ctx.counters.get(name, key)),
    top: ({ counters }, range) => counters.top(name, range?.limit ?? Number.MAX_SAFE_INTEGER, range?.offset ?? 0),
    countAbove: ({ counters }, total) => counters.countAbove(name, total),
    clear: ({ counters }) => counters.clear(name),
  };
}
