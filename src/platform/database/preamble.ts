import type { NeonQueryFunction, NeonQueryPromise } from "@neondatabase/serverless";
import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";

/** Statements that run ahead of a query, in the same round trip and transaction. */
export interface Preamble {
  readonly statements: readonly SQL[];
  /** Called with the rows of the last statement, before the query's caller resumes. */
  onCommit(rows: readonly unknown[]): void;
}

/** Asked before every query. Without a preamble, the query is sent as it is. */
export type GetPreamble = () => Promise<Preamble | undefined>;

type Client = NeonQueryFunction<false, false>;
type Query = NeonQueryPromise<false, false, unknown>;

const dialect = new PgDialect();

/** Wraps the two methods of Neon's client that drizzle calls. */
export function withPreamble(client: Client, getPreamble: GetPreamble): Client {
  const { query, transaction } = client;

  async function sendAfter({ statements, onCommit }: Preamble, queries: readonly Query[]): Promise<unknown[]> {
    const ahead = statements.map((each) => dialect.sqlToQuery(each)).map(({ sql, params }) => query(sql, params));
    const results = await transaction([...ahead, ...queries]);
    onCommit(results[ahead.length - 1] ?? []);
    return results.slice(ahead.length);
  }

  return Object.assign(client, {
    query(...args: Parameters<typeof query<false, false>>): Query {
      // Neon's queries are lazy. One that becomes part of a batch is never executed on its own.
      const lazy: Query = query(...args);
      const sendAlone = lazy.execute;
      lazy.execute = async (data, options) => {
        const preamble = await getPreamble();
        return preamble ? (await sendAfter(preamble, [lazy]))[0] : sendAlone(data, options);
      };
      return lazy;
    },
    async transaction(queries: Query[]): Promise<unknown[]> {
      const preamble = await getPreamble();
      return preamble ? sendAfter(preamble, queries) : transaction(queries);
    },
  });
}
