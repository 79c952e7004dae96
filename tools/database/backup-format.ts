import * as z from "zod";
import { OperatorError } from "../operator-error.ts";
import { hashSql } from "./migrations.ts";

// A backup is JSON Lines: a header, batches of rows, sequences, and an end record that shows it is complete.

export const FORMAT = "edgewise-backup";
/** Version 2 added `featureMigrations`. A backup without them is still version 1, so earlier releases can read it. */
export const VERSION = 2;

const envelopeSchema = z.object({ format: z.literal(FORMAT), version: z.number() });

const headerSchema = envelopeSchema.extend({
  createdAt: z.iso.datetime(),
  applicationId: z.string().optional(),
  migrations: z.array(z.object({ name: z.string(), hash: z.string() })).min(1),
  /** With their SQL, so that a feature's tables can be restored even if the feature isn't installed. */
  featureMigrations: z
    .array(z.object({ feature: z.string(), name: z.string(), hash: z.string(), sql: z.string() }))
    .optional(),
});

const recordSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("rows"),
    table: z.string(),
    columns: z.array(z.string()),
    /** Each value is Postgres's own text for it, so no precision is lost. */
    rows: z.array(z.array(z.string().nullable())),
  }),
  z.object({ type: z.literal("sequence"), name: z.string(), value: z.string(), called: z.boolean() }),
  z.object({ type: z.literal("end"), records: z.number() }),
]);

export type Header = z.infer<typeof headerSchema>;
export type BackupRecord = z.infer<typeof recordSchema>;

export interface Backup {
  header: Header;
  /** Throws, before it finishes, if the file is damaged or cut short. */
  records: AsyncIterable<Exclude<BackupRecord, { type: "end" }>>;
}

export function damagedBackupError(reason: string): OperatorError {
  return new OperatorError(
    `The backup is damaged, so nothing was changed: ${reason}`,
    "Try another copy of the backup.",
  );
}

export function notABackupError(): OperatorError {
  return new OperatorError("That file isn't an Edgewise backup.", "Use a file that was created by `edgewise backup`.");
}

/** U+2028 and U+2029 are escaped, because many tools, including earlier releases, treat them as line breaks. */
export function formatLine(record: Header | BackupRecord): string {
  return JSON.stringify(record).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

export async function readBackup(source: AsyncIterable<string>): Promise<Backup> {
  const lines = source[Symbol.asyncIterator]();
  const first = parseJson((await lines.next()).value ?? "");
  const envelope = envelopeSchema.safeParse(first).data;
  if (!envelope) throw notABackupError();
  if (envelope.version > VERSION) {
    throw new OperatorError(
      `The backup uses format version ${envelope.version}, which is too new for this release.`,
      "Upgrade Edgewise.",
    );
  }
  const header = headerSchema.safeParse(first).data;
  if (!header) throw damagedBackupError("its first line is incomplete.");
  const changed = header.featureMigrations?.find(({ sql, hash }) => hashSql(sql) !== hash);
  if (changed) throw damagedBackupError(`its copy of migration ${changed.name} was changed.`);
  return { header, records: readRecords({ [Symbol.asyncIterator]: () => lines }) };
}

async function* readRecords(lines: AsyncIterable<string>): Backup["records"] {
  let seen = 0;
  for await (const line of lines) {
    const record = recordSchema.safeParse(parseJson(line)).data;
    if (!record) throw damagedBackupError(`line ${seen + 2} can't be read.`);
    if (record.type === "end") {
      if (record.records !== seen)
        throw damagedBackupError(`it has ${seen} records but should have ${record.records}.`);
      return;
    }
    seen++;
    yield record;
  }
  throw damagedBackupError("the end of the file is missing.");
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line.trim());
  } catch {
    return undefined;
  }
}
