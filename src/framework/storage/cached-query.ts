import { withoutQueryCount } from "../../platform/database/client.ts";
import { databaseIdentity } from "../../platform/database/installation.ts";
import type { ObjectStorage } from "../../platform/object-storage.ts";
import type { GuildContext } from "../context.ts";
import { localMap } from "./local.ts";

interface Copy<T> {
  /** The database that it was made from. */
  readonly source: string;
  readonly value: T;
}

const copies = localMap<Copy<unknown>>("mirrors");
/** A name with no value is on its way from Postgres, or forgotten. */
const memories = new WeakMap<ObjectStorage, Map<string, unknown>>();

type Holder = Pick<GuildContext, "guildId" | "config" | "db" | "storage" | "lock" | "log">;

export interface CachedQuery<T> {
  get(ctx: Holder): Promise<T>;
  /** The value without waiting, if it is in memory. It is the same object until it changes. */
  peek(ctx: Holder): T | undefined;
  /** `write` changes Postgres and returns the new value. Changes run one at a time. */
  change(ctx: Holder, write: (current: T) => Promise<T>): Promise<void>;
  /** For when something else has changed its rows. */
  forget(ctx: Holder): Promise<void>;
  /** Takes over a copy that an earlier release kept elsewhere. Call it before the first read. */
  inherit(ctx: Holder, copy: Copy<T>): void;
  /** Whether the copy is an empty list. With no copy yet, it is not known to be. */
  isKnownEmpty(ctx: Pick<GuildContext, "storage" | "config">): boolean;
}

/** Something small of one server's in Postgres, as JSON, copied to its object so that reading it costs no query. */
export function cachedQuery<T>(name: string, read: (ctx: Holder) => Promise<T>): CachedQuery<T> {
  function keep(ctx: Holder, value: T): T {
    copies.set(ctx, name, { source: databaseIdentity(ctx.config), value });
    return remember(ctx, name, value);
  }
  const peek = ({ storage }: Holder): T | undefined => memories.get(storage)?.get(name) as T | undefined;
  async function current(ctx: Holder): Promise<T> {
    const copy = copies.get(ctx, name);
    if (copy?.source === databaseIdentity(ctx.config)) return remember(ctx, name, copy.value as T);
    drop(ctx, name);
    return keep(ctx, await withoutQueryCount(() => read(ctx)));
  }
  return {
    get: (ctx) => ctx.lock(`mirror/${name}`, async () => peek(ctx) ?? current(ctx)),
    peek,
    inherit: (ctx, copy) => copies.set(ctx, name, copy),
    isKnownEmpty(ctx) {
      const copy = copies.get(ctx, name);
      return copy?.source === databaseIdentity(ctx.config) && Array.isArray(copy.value) && copy.value.length === 0;
    },
    forget: (ctx) => forget(ctx, name),
    change: (ctx, write) =>
      ctx.lock(`mirror/${name}`, async () => {
        const before = await current(ctx);
        // First, because a write that seems to fail may still have been committed.
        drop(ctx, name);
        keep(ctx, await write(before));
      }),
  };
}

/** For when Postgres was changed behind the object's back, as by a restore. */
export async function clearCachedQueries(ctx: Holder): Promise<void> {
  const names = new Set([...copies.entries(ctx).map(([name]) => name), ...(memories.get(ctx.storage)?.keys() ?? [])]);
  await Promise.all([...names].map((name) => forget(ctx, name)));
}

function forget(ctx: Holder, name: string): Promise<void> {
  return ctx.lock(`mirror/${name}`, async () => drop(ctx, name));
}

function drop(ctx: Holder, name: string): void {
  copies.delete(ctx, name);
  remember(ctx, name, undefined);
}

function remember<T>({ storage }: Holder, name: string, value: T): T {
  memories.set(storage, (memories.get(storage) ?? new Map()).set(name, value));
  return value;
}
