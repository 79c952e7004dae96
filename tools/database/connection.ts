import pg from "pg";
import { getErrorCode, getErrorMessage, OperatorError } from "../operator-error.ts";

const CONNECT_TIMEOUT_MS = 20_000;
const QUERY_TIMEOUT_MS = 10 * 60_000;
const COPY_IT_AGAIN = "Copy the connection string again from the Neon console, under Connect.";

/** Parsed here because the drivers quote a malformed URL, password included, in their errors. */
function parseDatabaseUrl(databaseUrl: string): URL {
  const url = URL.parse(databaseUrl);
  if (!url || !/^postgres(ql)?:$/.test(url.protocol) || !url.hostname) {
    throw new OperatorError("DATABASE_URL must look like postgresql://user:password@host/database.", COPY_IT_AGAIN);
  }
  // pg verifies the certificate in both modes, but prints a warning for `require`, which Neon's URLs use.
  if (url.searchParams.get("sslmode") === "require") url.searchParams.set("sslmode", "verify-full");
  // Neon's URLs have no port, so pg would take one from a PGPORT that the shell exports for another database.
  if (url.hostname.endsWith(".neon.tech")) url.port ||= "5432";
  return url;
}

/** Names a database without its credentials. */
export function describeDatabase(databaseUrl: string): string {
  const { host, pathname } = parseDatabaseUrl(databaseUrl);
  return host.replace(/:5432$/, "") + pathname;
}

async function connect(databaseUrl: string, advice?: string): Promise<pg.Client> {
  const connectionString = parseDatabaseUrl(databaseUrl).href;
  try {
    const client = new pg.Client({
      connectionString,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      query_timeout: QUERY_TIMEOUT_MS,
    });
    // A lost connection also rejects the query in flight, which is where it gets reported.
    client.on("error", () => {});
    await client.connect();
    return client;
  } catch (error) {
    const refused = /^(28|3D)/.test(String(getErrorCode(error)));
    throw new OperatorError(
      `Couldn't connect to Postgres at ${describeDatabase(databaseUrl)}: ${getErrorMessage(error)}`,
      advice ??
        (refused ? COPY_IT_AGAIN : "Check DATABASE_URL and your network, and make sure that the database is running."),
    );
  }
}

/** `advice` is the fix to give for a database other than the one in DATABASE_URL. */
export async function withDatabase<T>(
  databaseUrl: string,
  work: (client: pg.Client) => Promise<T>,
  advice?: string,
): Promise<T> {
  const client = await connect(databaseUrl, advice);
  try {
    return await work(client);
  } catch (error) {
    if (!(error instanceof pg.DatabaseError)) throw error;
    throw new OperatorError(
      `Postgres at ${describeDatabase(databaseUrl)} rejected a statement: ${error.message}`,
      advice ?? "Check that the role in DATABASE_URL owns the database, then try again.",
    );
  } finally {
    await client.end();
  }
}

/** `mode` is what follows BEGIN, such as "isolation level serializable". */
export async function inTransaction<T>(client: pg.ClientBase, work: () => Promise<T>, mode = ""): Promise<T> {
  await client.query(`begin ${mode}`);
  try {
    const result = await work();
    await client.query("commit");
    return result;
  } catch (error) {
    // If the connection is gone, Postgres has rolled back already and the first error is the one to report.
    await client.query("rollback").catch(() => {});
    throw error;
  }
}

export async function tableExists(client: pg.ClientBase, name: string): Promise<boolean> {
  return (await client.query("select where to_regclass($1) is not null", [name])).rowCount === 1;
}
