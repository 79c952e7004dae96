import pg from "pg";
import { describeDatabase, inTransaction, withDatabase } from "../../database/connection.ts";
import { OperatorError } from "../../operator-error.ts";
import { formatCount } from "../output.ts";

const BATCH_ROWS = 5000;

export interface Source {
  readonly url: string;
  readonly schema: string;
  /** If it is missing, all servers are imported. */
  readonly guildId?: string;
}

const id = (name: string): string => `text not null check (${name} ~ '^[0-9]{17,20}$')`;
/** The cast rounds a float to four decimals, as the old bot's later releases do. In Postgres, NaN passes `>= 0`. */
const amount = (name: string): string => `numeric(24, 4) not null check (${name} >= 0 and ${name} <> 'NaN')`;
const time = "timestamptz not null";
const member = { guild_id: id("guild_id"), user_id: id("user_id") };

/** discord-bot-rs's tables, with the type and constraints that each column must satisfy. */
const TABLES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  guild_settings: {
    guild_id: member.guild_id,
    audit_log_channel_id: "text",
    dj_role_id: "text",
    dj_mode_enabled: "boolean",
  },
  tempbans: {
    ...member,
    id: "bigint",
    moderator_id: id("moderator_id"),
    reason: "text",
    banned_at: time,
    expires_at: time,
    unbanned: "boolean not null",
  },
  stock_portfolios: { ...member, cash_balance: amount("cash_balance"), created_at: time },
  stock_holdings: { ...member, symbol: "text not null", quantity: amount("quantity"), avg_cost: amount("avg_cost") },
  stock_transactions: {
    ...member,
    id: "bigint",
    symbol: "text not null",
    action: "text not null check (lower(action) in ('buy', 'sell'))",
    quantity: amount("quantity"),
    price_per_share: amount("price_per_share"),
    total_amount: amount("total_amount"),
    created_at: time,
  },
  member_activity: { ...member, message_count: "integer not null", first_seen: time, promoted: "boolean not null" },
};

export interface Snapshot {
  /** According to the source database's clock. */
  readonly takenAt: Date;
  /** Identifies the source database, whichever URL is used to reach it. */
  readonly name: string;
}

/** Copies a consistent snapshot of the source into temporary tables in the target, named `old_<table>`. */
export async function stageSource(
  target: pg.ClientBase,
  source: Source,
  onProgress: (line: string) => void,
): Promise<Snapshot> {
  if (!/^postgres(ql)?:\/\/./.test(source.url) || !URL.parse(source.url)?.hostname) {
    throw new OperatorError(
      "--database must look like postgresql://user:password@host/database.",
      "Copy the old bot's DATABASE_URL.",
    );
  }
  const advice =
    "Check the --database URL. Its role needs USAGE on the schema and SELECT on its tables. Nothing was changed.";
  const read = async (client: pg.ClientBase): Promise<Snapshot> => {
    const present = await listTables(client, source);
    for (const [table, columns] of Object.entries(TABLES)) {
      const definitions = Object.entries(columns).map(([name, type]) => `${name} ${type}`);
      await target.query(`create temporary table old_${table} (${definitions.join(", ")}) on commit drop`);
      if (!present.includes(table)) onProgress(`${table}: not found in the old database`);
      else
        await copyTable(client, target, source, table, (rows) =>
          onProgress(`${table}: read ${formatCount(rows, "row")}`),
        );
    }
    const { rows } = await client.query("select now(), current_database()");
    return { takenAt: rows[0].now, name: `${rows[0].current_database}/${source.schema}` };
  };
  const mode = "isolation level repeatable read read only";
  return withDatabase(source.url, (client) => inTransaction(client, () => read(client), mode), advice);
}

async function listTables(client: pg.ClientBase, { url, schema }: Source): Promise<string[]> {
  // Unlike information_schema, pg_tables lists tables that the role cannot read. Those must fail, not be skipped.
  const query = "select schemaname, tablename from pg_tables where tablename = any($1)";
  const { rows } = await client.query<{ schemaname: string; tablename: string }>(query, [Object.keys(TABLES)]);
  const schemas = rows.filter(({ tablename }) => tablename === "tempbans").map(({ schemaname }) => schemaname);
  if (schemas.includes(schema)) return rows.filter((row) => row.schemaname === schema).map((row) => row.tablename);
  throw new OperatorError(
    `The schema "${schema}" in ${describeDatabase(url)} doesn't contain any discord-bot-rs tables.`,
    schemas.length > 0 ? `Pass --schema with one of: ${schemas.join(", ")}.` : "Check the --database URL.",
  );
}

/** Rows are copied as JSON text, so that no amount loses precision by becoming a JavaScript number. */
async function copyTable(
  client: pg.ClientBase,
  target: pg.ClientBase,
  { schema, guildId }: Source,
  table: string,
  onProgress: (rows: number) => void,
): Promise<void> {
  const columns = Object.keys(TABLES[table] ?? {}).join(", ");
  const filter = guildId ? `where guild_id = ${pg.escapeLiteral(guildId)}` : "";
  const selectRows = `select ${columns} from ${pg.escapeIdentifier(schema)}.${table} ${filter}`;
  await client.query(`declare batch cursor for select to_json(old)::text as json from (${selectRows}) old`);
  for (let total = 0, isFull = true; isFull; ) {
    const { rows } = await client.query<{ json: string }>(`fetch ${BATCH_ROWS} from batch`);
    const insert = `insert into old_${table} select * from json_populate_recordset(null::old_${table}, $1)`;
    await target.query(insert, [`[${rows.map(({ json }) => json).join()}]`]).catch((error: unknown) => {
      if (!(error instanceof pg.DatabaseError)) throw error;
      throw new OperatorError(
        `A row in ${table} can't be imported: ${error.message}. ${error.detail ?? ""}`.trim(),
        "Fix or delete that row in the old database. Nothing was changed.",
      );
    });
    total += rows.length;
    isFull = rows.length === BATCH_ROWS;
    onProgress(total);
  }
  await client.query("close batch");
}
