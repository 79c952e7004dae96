import { withoutQueryCount } from "../../platform/database/client.ts";
import { getDatabaseIdentity } from "../../platform/database/installation.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { GuildContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import { isTransient } from "../errors/transient.ts";
import type { DeprecatedCacheMethods } from "./deprecated.ts";
import { localMap } from "./local.ts";
import { memoryValue } from "./memory.ts";

/** Enough context for a cached query. */
export type CacheContext = Pick<
  GuildContext,
  "guildId" | "config" | "db" | "outbox" | "storage" | "localSql" | "lock" | "log"
>;
type PeekContext = Pick<GuildContext, "storage" | "config">;

/** `source` is the database that the value was read from. */
const storedResults = localMap<{ readonly source: string; readonly value: unknown }>("mirrors");
/** A name without a value is being fetched, or has been invalidated. */
const getResultsInMemory = memoryValue(() => new Map<string, unknown>());
const preloaded: Pick<CachedQuery<unknown>, "get">[] = [];

const namesWithFallback = new Set<string>();
/** Goes before the `source` of a result that has been invalidated, and is kept only as a fallback. */
const stalePrefix = "stale:";
const maxRefreshWaitMs = 2_000;
const getRefreshes = memoryValue(() => new Map<string, Promise<unknown>>());

export interface CachedQuery<T> extends DeprecatedCacheMethods<T> {
  /** Queries Postgres only if the result is not cached. */
  get(ctx: CacheContext): Promise<T>;
  /** The cached result, or `undefined` if only Postgres has it. It stays the same object until it changes. */
  peek(ctx: PeekContext): T | undefined;
  /** `write` changes the rows, directly or through the outbox, and returns the new result. Changes run one at a time. */
  change(ctx: CacheContext, write: (current: T) => Promise<T>): Promise<void>;
  /** Invalidates the cache, for when something else has changed the rows. */
  forget(ctx: CacheContext): Promise<void>;
  /** Whether the result is cached and is an empty list. */
  isKnownEmpty(ctx: PeekContext): boolean;
}

export interface CachedQueryOptions {
  /** Fetches it whenever the server's settings are fetched, so that a later event need not wake Postgres for it. */
  readonly preload?: boolean;
  /** If Postgres is down or slow when the result has to be fetched again, `get` returns the last known result. */
  readonly staleIfError?: boolean;
}

/**
 * Caches a small query result in the guild object, as JSON, so that reading it does not wake Postgres. A `Date`
 * comes back as a string, so convert timestamps to numbers in `read`.
 *
 * @example
 * const tags = cachedQuery("tags", ({ db, guildId }) => db.select().from(table).where(eq(table.guildId, guildId)));
 * const all = await tags.get(ctx);
 */
export function cachedQuery<T>(
  name: string,
  read: (ctx: CacheContext) => Promise<T>,
  { preload, staleIfError }: CachedQueryOptions = {},
): CachedQuery<T> {
  recordDeclaration("cached query", name);

  function readStored(ctx: PeekContext): { readonly value: unknown } | undefined {
    const stored = storedResults.get(ctx, name);
    return stored?.source === getDatabaseIdentity(ctx.config) ? stored : undefined;
  }

  function peek(ctx: PeekContext): T | undefined {
    const memory = getResultsInMemory(ctx);
    if (memory.get(name) === undefined) {
      const stored = readStored(ctx);
      if (stored) memory.set(name, stored.value);
    }
    return memory.get(name) as T | undefined;
  }

  function store(ctx: CacheContext, value: T): T {
    storedResults.set(ctx, name, { source: getDatabaseIdentity(ctx.config), value });
    // Callers get the stored JSON from the start, so that they cannot rely on something that a restart would lose.
    getResultsInMemory(ctx).set(name, undefined);
    return peek(ctx) as T;
  }

  async function load(ctx: CacheContext): Promise<T> {
    const cached = peek(ctx);
    // The result itself may be `undefined`, as when a query for one row finds none.
    if (cached !== undefined || readStored(ctx)) return cached as T;
    evict(ctx, name);
    return store(ctx, await withoutQueryCount(() => read(ctx)));
  }

  async function get(ctx: CacheContext): Promise<T> {
    const fetchResult = (): Promise<T> => withCacheLock(ctx, name, () => load(ctx));
    const stored = staleIfError ? storedResults.get(ctx, name) : undefined;
    if (stored?.source !== stalePrefix + getDatabaseIdentity(ctx.config)) return fetchResult();
    await waitForRefresh(ctx, name, fetchResult);
    return peek(ctx) ?? (stored.value as T);
  }

  const query: CachedQuery<T> = {
    get,
    peek,
    change: (ctx, write) =>
      withCacheLock(ctx, name, async () => {
        const before = await load(ctx);
        // Evict first, because a write that appears to fail may still have been committed.
        evict(ctx, name);
        store(ctx, await write(before));
      }),
    forget: (ctx) => invalidate(ctx, name),
    isKnownEmpty(ctx) {
      const cached = peek(ctx);
      return Array.isArray(cached) && cached.length === 0;
    },
    inherit: (ctx, result) => storedResults.set(ctx, name, result),
  };
  if (preload) preloaded.push(query);
  if (staleIfError) namesWithFallback.add(name);
  return query;
}

/** Fills the queries that are marked `preload`. One that fails is fetched again when it is first read. */
export async function preloadCachedQueries(ctx: CacheContext): Promise<void> {
  await Promise.allSettled(preloaded.map((query) => query.get(ctx)));
}

/** For when Postgres was changed from outside the object, for example by a restore. */
export async function clearCachedQueries(ctx: CacheContext): Promise<void> {
  const names = new Set([...storedResults.entries(ctx).map(([name]) => name), ...getResultsInMemory(ctx).keys()]);
  await Promise.all([...names].map((name) => invalidate(ctx, name)));
}

/** Callers share one refresh and its deadline, so that a database that hangs doesn't delay each of them in turn. */
function waitForRefresh(ctx: CacheContext, name: string, refresh: () => Promise<unknown>): Promise<unknown> {
  const refreshes = getRefreshes(ctx);
  if (!refreshes.has(name)) {
    const attempt = refresh().catch((error: unknown) => {
      if (!isTransient(error)) throw error;
      ctx.log.warn("Could not refresh a cached query, so its last result is used", { name, error });
    });
    const tracked = attempt.finally(() => refreshes.delete(name));
    refreshes.set(name, waitAtMost(maxRefreshWaitMs, tracked));
  }
  return Promise.resolve(refreshes.get(name));
}

function withCacheLock<T>(ctx: CacheContext, name: string, work: () => Promise<T>): Promise<T> {
  return ctx.lock(`cached-query/${name}`, work);
}

function invalidate(ctx: CacheContext, name: string): Promise<void> {
  return withCacheLock(ctx, name, async () => evict(ctx, name));
}

function evict(ctx: CacheContext, name: string): void {
  const kept = namesWithFallback.has(name) ? storedResults.get(ctx, name) : undefined;
  if (!kept) storedResults.delete(ctx, name);
  else if (!kept.source.startsWith(stalePrefix))
    storedResults.set(ctx, name, { ...kept, source: stalePrefix + kept.source });
  getResultsInMemory(ctx).set(name, undefined);
}
