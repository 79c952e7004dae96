import type { Count, CounterStore } from "../services/counters.ts";

interface HasCounters {
  readonly counters: CounterStore;
}

/** Whole numbers by key, usually a user's id. A key never counted is 0, and 0 is not stored. */
export interface Counter {
  /** Returns the new total. */
  add(ctx: HasCounters, key: string, amount?: number): number;
  get(ctx: HasCounters, key: string): number;
  set(ctx: HasCounters, key: string, total: number): void;
  /** Highest first; all of them unless a range is given. */
  top(ctx: HasCounters, range?: { readonly limit: number; readonly offset?: number }): Count[];
  /** How many keys have more than this total. One more is a rank; above 0, it is the number of keys. */
  countAbove(ctx: HasCounters, total: number): number;
  clear(ctx: HasCounters): void;
}

/**
 * Counts that change too often for a query each. They gather in the guild object, are readable at once, and go to
 * Postgres on the hour. The name is stored, so it never changes; for a period, put it in the name.
 */
export function counter(name: string): Counter {
  return {
    add: ({ counters }, key, amount = 1) => counters.add(name, key, amount),
    get: ({ counters }, key) => counters.get(name, key),
    set: ({ counters }, key, total) => void counters.add(name, key, total - counters.get(name, key)),
    top: ({ counters }, range) => counters.top(name, range?.limit ?? Number.MAX_SAFE_INTEGER, range?.offset ?? 0),
    countAbove: ({ counters }, total) => counters.countAbove(name, total),
    clear: ({ counters }) => counters.clear(name),
  };
}
