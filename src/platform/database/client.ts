import { AsyncLocalStorage } from "node:async_hooks";
import type { NeonHttpDatabase } from "drizzle-orm/neon-http";
import * as z from "zod";
import { countedFetch } from "../call-budget.ts";
import type { Config } from "../config.ts";
import { sleep, withTimeout } from "../timeout.ts";
import { createDriver } from "./driver.lazy.ts";
import type { GetPreamble } from "./preamble.ts";

/** Leaves room for Neon to wake, which can take seconds. */
const queryTimeoutMs = 10_000;
/** No response at all, or these SQLSTATE classes: connection, authorization, unknown database, resources, shutdown. */
const unreachableStates = /^($|08|28|3D|53|57)/;
/** Errors from Neon's proxy when it could not connect to Postgres, which means that no statement has run. */
const connectionFailures = /^(Control plane request failed|Couldn't connect to compute node|Failed to acquire permit)/;
const retryDelayMs = 250;

const errorBody = z.object({ code: z.string().nullish(), message: z.string().optional() });
type ErrorBody = z.output<typeof errorBody>;

export interface DatabaseContact {
  readonly reachable: boolean;
  readonly at: number;
  readonly milliseconds: number;
}

let lastContact: DatabaseContact | undefined;

/** The outcome of this isolate's latest query. It shows the database's health without waking it. */
export function lastDatabaseContact(): DatabaseContact | undefined {
  return lastContact;
}

interface QueryCount {
  queries: number;
}

const counts = new AsyncLocalStorage<QueryCount | undefined>();

/** Counts the round trips that `work` makes, ignoring those of concurrent requests. A batch counts as one. */
export function withQueryCount<T>(count: QueryCount, work: () => T): T {
  return counts.run(count, work);
}

/** Excludes one-off work, such as filling a cache, from the query count of whichever request triggers it. */
export function withoutQueryCount<T>(work: () => Promise<T>): Promise<T> {
  // A drizzle query starts only when it is awaited.
  return counts.run(undefined, async () => await work());
}

/** The HTTP driver has no interactive transactions: use one statement, or `batch`. */
export type Database = Omit<NeonHttpDatabase, "transaction">;

/** A guild object passes `getPreamble`, which sends its outbox along with its queries. */
export function connectDatabase(config: Config, getPreamble?: GetPreamble): Database {
  return createDriver(config, fetchQuery, getPreamble);
}

/** The driver's `fetch`. It retries once, and only if Neon says that the query never reached Postgres. */
async function fetchQuery(url: string, init: RequestInit): Promise<Response> {
  const count = counts.getStore();
  if (count) count.queries++;
  const startedAt = Date.now();
  let reachable = false;
  try {
    return await withTimeout(queryTimeoutMs, async (signal) => {
      let attempt = await send(url, { ...init, signal });
      if (attempt.error && !attempt.error.code && connectionFailures.test(attempt.error.message ?? "")) {
        await sleep(retryDelayMs);
        attempt = await send(url, { ...init, signal });
      }
      // With any other error, Postgres itself answered and only the query was at fault.
      reachable = !attempt.error || !unreachableStates.test(attempt.error.code ?? "");
      return attempt.response;
    });
  } finally {
    lastContact = { reachable, at: Date.now(), milliseconds: Date.now() - startedAt };
  }
}

/** Reads the body too, so that the timeout covers it and a cut reply counts as a connection error. */
async function send(url: string, init: RequestInit): Promise<{ response: Response; error?: ErrorBody }> {
  const streaming = await countedFetch(url, init);
  const response = new Response(await streaming.arrayBuffer(), streaming);
  if (response.ok) return { response };
  const body = await response
    .clone()
    .json()
    .catch(() => undefined);
  return { response, error: errorBody.safeParse(body).data ?? {} };
}

/** The SQLSTATE behind a failed query: empty if Postgres never answered, `undefined` if no query failed. */
export function getSqlState(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  // Checking its class would load the driver.
  if (error.name === "NeonDbError") return "code" in error && typeof error.code === "string" ? error.code : "";
  return getSqlState(error.cause);
}

/** Recognizes the failures that the operator can fix, as opposed to bugs. */
export function classifyDatabaseError(error: unknown): "unreachable" | "unmigrated" | undefined {
  const state = getSqlState(error);
  if (state === undefined) return undefined;
  if (unreachableStates.test(state)) return "unreachable";
  // An unknown table or column.
  return state === "42P01" || state === "42703" ? "unmigrated" : undefined;
}
