import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { listen } from "../listen.ts";
import type { DatabaseClock } from "./clock.ts";
import { buildErrorBody, execute, type NeonRequest, parseRequest, type Statement } from "./neon-protocol.ts";

const MAX_BODY_BYTES = 64 * 1024 * 1024;

/** Speaks Neon's HTTP protocol in front of any Postgres. Patterns match a statement's SQL or its parameters. */
export interface Bridge {
  /** The value for NEON_FETCH_ENDPOINT. */
  url: string;
  /** Every statement received, failed ones included, oldest first. */
  queries: Statement[];
  /** Answers 503 to everything, until `heal`. */
  down(): void;
  /** Holds matching requests back before running them, until `heal` or the function that it returns is called. */
  delay(ms: number, pattern?: RegExp): () => void;
  /** Answers the next matching request with a bare 503, which does not tell the caller that it was not run. */
  failNext(pattern?: RegExp): void;
  /** Answers the next matching request as Neon does when it could not wake the database. */
  failNextWake(pattern?: RegExp): void;
  /** Commits the next matching request, then cuts the connection instead of replying. */
  dropNextReply(pattern?: RegExp): void;
  /** Leaves requests that contain one of these IDs out of `queries`, and exempts them from every fault but `down`. */
  overlook(ids: ReadonlySet<string>): void;
  /** Lifts every fault. */
  heal(): void;
  close(): Promise<void>;
}

type Fault = { pattern?: RegExp } & ({ kind: "down" | "fail" | "wake" | "drop" } | { kind: "delay"; ms: number });

export async function startBridge(pool: pg.Pool, databaseUrl: string, clock: DatabaseClock): Promise<Bridge> {
  const queries: Statement[] = [];
  const faults = new Set<Fault>();
  let overlooked: ReadonlySet<string> = new Set();

  function isOverlooked({ statements }: NeonRequest): boolean {
    const ids = statements.flatMap(({ params }) => params.join().match(/\d{17,20}/g) ?? []);
    return ids.some((id) => overlooked.has(id));
  }

  function takeFault({ statements }: NeonRequest, ...kinds: Fault["kind"][]): Fault | undefined {
    const texts = statements.flatMap(({ query, params }) => [query, ...params.map(String)]);
    const fault = faults
      .values()
      .find(({ kind, pattern }) => kinds.includes(kind) && (!pattern || texts.some((part) => part.match(pattern))));
    if (fault && fault.kind !== "down" && fault.kind !== "delay") faults.delete(fault);
    return fault;
  }

  async function serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    if (incoming.method !== "POST" || incoming.url !== "/sql") return reply(response, 404, { message: "not found" });
    if (Number(incoming.headers["content-length"]) > MAX_BODY_BYTES) {
      return reply(response, 413, { message: "request is too large" });
    }
    const request = parseRequest(incoming.headers, await text(incoming), databaseUrl);
    const watched = !isOverlooked(request);
    if (watched) queries.push(...request.statements);
    const delay = watched ? takeFault(request, "delay") : undefined;
    const fault = watched ? takeFault(request, "down", "fail", "wake", "drop") : takeFault(request, "down");
    if (delay?.kind === "delay") await sleep(delay.ms, undefined, { ref: false });
    if (fault?.kind === "down") return reply(response, 503, { message: "Couldn't connect to compute node" });
    if (fault?.kind === "wake") return reply(response, 500, { message: "Control plane request failed", code: "" });
    if (fault?.kind === "fail") return reply(response, 503, { message: "Service Unavailable" });
    const statements = request.statements.map(({ query, params }) => ({ query: clock.rewrite(query), params }));
    const result = await execute(pool, { ...request, statements });
    if (fault) response.destroy();
    else reply(response, 200, result);
  }

  // With no idle timeout, the server never closes a connection just as the Worker reuses it.
  const server = createServer({ keepAliveTimeout: 0 }, (incoming, response) => {
    serve(incoming, response).catch((error: unknown) => reply(response, 400, buildErrorBody(error)));
  });
  const { url, close } = await listen(server);
  return {
    url: `${url}/sql`,
    queries,
    down: () => void faults.add({ kind: "down" }),
    delay(ms, pattern): () => void {
      const fault: Fault = { kind: "delay", ms, pattern };
      faults.add(fault);
      return () => void faults.delete(fault);
    },
    failNext: (pattern) => void faults.add({ kind: "fail", pattern }),
    failNextWake: (pattern) => void faults.add({ kind: "wake", pattern }),
    dropNextReply: (pattern) => void faults.add({ kind: "drop", pattern }),
    overlook(ids): void {
      overlooked = ids;
    },
    heal: () => faults.clear(),
    close,
  };
}

function reply(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}
