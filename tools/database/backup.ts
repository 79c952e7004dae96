import pg from "pg";
import { OperatorError } from "../operator-error.ts";
import { type BackupRecord, FORMAT, formatLine, type Header, VERSION } from "./backup-format.ts";
import { inTransaction } from "./connection.ts";
import { fetchFeatureMigrations } from "./feature-migrations.ts";
import { checkOwnMigrations, fetchOwner, type MigrateOptions } from "./migrate.ts";
import { readMigrations } from "./migrations.ts";
import { fetchSchemaObjects, fetchSequences, fetchStoredColumns } from "./schema-objects.ts";

/** Each batch is restored with one INSERT, which can have at most 65,535 parameters. */
const VALUES_PER_BATCH = 5_000;
/** A line ends with the row that takes it past this many characters. */
const LINE_LENGTH = 4_000_000;

const AS_TEXT = { getTypeParser: () => String };

/** Text forms that read back exactly, whatever the settings of the server that reads them. */
const PORTABLE_TEXT = `set local timezone = 'UTC'; set local datestyle = 'ISO';
  set local intervalstyle = 'iso_8601'; set local extra_float_digits = 3`;

export interface Totals {
  tables: number;
  rows: number;
}

/**
 * Writes every table as of one instant, a batch at a time, while the bot keeps running. That includes the tables
 * of features that are no longer in the bot's list.
 */
export function backUp(
  client: pg.ClientBase,
  writeLine: (line: string) => Promise<void>,
  { applicationId, migrations = readMigrations() }: MigrateOptions = {},
): Promise<Totals> {
  const dump = async (): Promise<Totals> => {
    await client.query(PORTABLE_TEXT);
    const pending = await checkOwnMigrations(client, { applicationId, migrations });
    const applied = migrations.slice(0, migrations.length - pending.length);
    if (applied.length === 0) throw new OperatorError("The database has no Edgewise tables.", "Check DATABASE_URL.");
    const featureMigrations = await fetchFeatureMigrations(client);
    const header: Header = {
      format: FORMAT,
      version: 1,
      createdAt: new Date().toISOString(),
      applicationId: await fetchOwner(client),
      migrations: applied.map(({ name, hash }) => ({ name, hash })),
      ...(featureMigrations.length > 0 && { version: VERSION, featureMigrations }),
    };
    await writeLine(formatLine(header));

    const featureIds = featureMigrations.map(({ feature }) => feature);
    const objects = await fetchSchemaObjects(client, applied, featureIds);
    let records = 0;
    let rows = 0;
    for await (const record of readRecords(client, objects.table, await fetchSequences(client, objects))) {
      await writeLine(formatLine(record));
      records++;
      if (record.type === "rows") rows += record.rows.length;
    }
    await writeLine(formatLine({ type: "end", records }));
    return { tables: objects.table.length, rows };
  };
  return inTransaction(client, dump, "isolation level repeatable read, read only");
}

async function* readRecords(
  client: pg.ClientBase,
  tables: string[],
  sequences: string[],
): AsyncGenerator<BackupRecord> {
  for (const table of tables) {
    const columns = await fetchStoredColumns(client, table);
    const size = Math.ceil(VALUES_PER_BATCH / columns.length);
    await client.query(`declare batch cursor for select ${columns.map(pg.escapeIdentifier).join()} from ${table}`);
    for (let full = true; full; ) {
      const { rows } = await client.query({ text: `fetch ${size} from batch`, rowMode: "array", types: AS_TEXT });
      for (const part of splitBySize(rows)) yield { type: "rows", table, columns, rows: part };
      full = rows.length === size;
    }
    await client.query("close batch");
  }
  for (const name of sequences) {
    const { rows } = await client.query(`select last_value::text as value, is_called as called from ${name}`);
    yield { type: "sequence", name, ...rows[0] };
  }
}

/** Always yields at least one part, so that an empty table is recorded too. */
function* splitBySize(rows: (string | null)[][]): Generator<typeof rows> {
  let start = 0;
  let length = 0;
  for (const [index, row] of rows.entries()) {
    if (length > LINE_LENGTH) {
      yield rows.slice(start, index);
      [start, length] = [index, 0];
    }
    for (const value of row) length += value?.length ?? 0;
  }
  yield rows.slice(start);
}
