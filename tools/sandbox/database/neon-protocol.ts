import type { IncomingHttpHeaders } from "node:http";
import pg from "pg";
import * as z from "zod";
import { inTransaction } from "../../database/connection.ts";

const statementSchema = z.object({ query: z.string(), params: z.array(z.string().nullable()) });
const bodySchema = z.union([z.object({ queries: z.array(statementSchema) }), statementSchema]);

const ISOLATION_LEVELS = {
  ReadUncommitted: "read uncommitted",
  ReadCommitted: "read committed",
  RepeatableRead: "repeatable read",
  Serializable: "serializable",
} as const;

const headersSchema = z.object({
  "neon-connection-string": z.string(),
  "neon-raw-text-output": z.literal("true"),
  "neon-array-mode": z.literal("true"),
  "neon-batch-isolation-level": z
    .enum(["ReadUncommitted", "ReadCommitted", "RepeatableRead", "Serializable"])
    .optional(),
  "neon-batch-read-only": z.stringbool().optional(),
  "neon-batch-deferrable": z.stringbool().optional(),
});

export type Statement = z.infer<typeof statementSchema>;

export interface NeonRequest {
  statements: Statement[];
  /** The transaction's mode, for a batch. */
  batch?: string;
}

/** Throws unless this is what Neon's driver sends for `databaseUrl`. */
export function parseRequest(rawHeaders: IncomingHttpHeaders, rawBody: string, databaseUrl: string): NeonRequest {
  const headers = headersSchema.parse(rawHeaders);
  assertSameDatabase(headers["neon-connection-string"], databaseUrl);
  const body = bodySchema.parse(JSON.parse(rawBody));
  if (!("queries" in body)) return { statements: [body] };
  const level = headers["neon-batch-isolation-level"];
  const modes = [
    level && `isolation level ${ISOLATION_LEVELS[level]}`,
    headers["neon-batch-read-only"] && "read only",
    headers["neon-batch-deferrable"] && "deferrable",
  ];
  return { statements: body.queries, batch: modes.filter(Boolean).join(", ") };
}

function assertSameDatabase(connectionString: string, databaseUrl: string): void {
  const given = URL.parse(connectionString);
  const expected = new URL(databaseUrl);
  if (!given) throw new Error("invalid connection string");
  if (given.host !== expected.host || given.username !== expected.username || given.password !== expected.password) {
    throw new Error(`password authentication failed for user '${given.username}'`);
  }
  if (given.pathname !== expected.pathname) throw new Error(`database "${given.pathname.slice(1)}" does not exist`);
}

/** Runs the request and returns the body of Neon's reply. */
export async function execute(pool: pg.Pool, { statements, batch }: NeonRequest): Promise<unknown> {
  const client = await pool.connect();
  const runAll = async (): Promise<object[]> => {
    const results = [];
    for (const statement of statements) results.push(await run(client, statement));
    return results;
  };
  try {
    // A single statement gets a transaction too, so that, as on Neon, a stray BEGIN cannot span requests.
    const results = await inTransaction(client, runAll, batch);
    return batch === undefined ? results[0] : { results };
  } finally {
    client.release();
  }
}

async function run(client: pg.PoolClient, { query, params }: Statement): Promise<object> {
  const config = {
    text: query,
    values: params,
    rowMode: "array",
    // Like Neon, take one statement at a time even when there are no parameters.
    queryMode: "extended",
    types: { getTypeParser: () => String },
  } as const;
  const { fields, rows, rowCount, command } = await client.query(config);
  return { fields, rows, rowCount, command, rowAsArray: true };
}

/** The body of Neon's 400 reply. */
export function buildErrorBody(error: unknown): object {
  if (error instanceof pg.DatabaseError) return { ...error, message: error.message };
  if (error instanceof z.ZodError) return { message: z.prettifyError(error), code: "" };
  return { message: error instanceof Error ? error.message : String(error), code: "" };
}
