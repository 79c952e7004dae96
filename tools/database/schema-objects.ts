import { readFileSync } from "node:fs";
import pg from "pg";
import * as z from "zod";
import type { Migration } from "./migrations.ts";

const objectsSchema = z
  .record(z.string(), z.object({ name: z.string(), schema: z.string(), materialized: z.boolean().optional() }))
  .transform((objects) => Object.values(objects));

const snapshotSchema = z.object({
  tables: objectsSchema,
  views: objectsSchema,
  sequences: objectsSchema,
  enums: objectsSchema,
});

/** Qualified, quoted names of the objects that Edgewise has created in a database, by their SQL keyword. */
export type SchemaObjects = Record<"view" | "materialized view" | "table" | "sequence" | "type", string[]>;

/** Read from drizzle-kit's snapshot, which includes a new feature's tables but not unrelated ones in the same database. */
export function listSchemaObjects(migrations: Migration[]): SchemaObjects {
  const last = migrations.at(-1);
  const snapshot = last && snapshotSchema.parse(JSON.parse(readFileSync(last.snapshotPath, "utf8")));
  const names = (objects: z.output<typeof objectsSchema> = []): string[] =>
    objects.map(({ schema, name }) => [schema || "public", name].map(pg.escapeIdentifier).join("."));
  return {
    view: names(snapshot?.views.filter((view) => !view.materialized)),
    "materialized view": names(snapshot?.views.filter((view) => view.materialized)),
    table: names(snapshot?.tables),
    sequence: names(snapshot?.sequences),
    type: names(snapshot?.enums),
  };
}

/** The columns that hold data. Postgres computes the generated ones. */
export async function fetchStoredColumns(client: pg.ClientBase, table: string): Promise<string[]> {
  const { rows } = await client.query<{ attname: string }>(
    `select attname from pg_attribute
     where attrelid = $1::regclass and attnum > 0 and not attisdropped and attgenerated = '' order by attnum`,
    [table],
  );
  return rows.map(({ attname }) => attname);
}

/** The standalone sequences and those behind serial and identity columns. */
export async function fetchSequences(client: pg.ClientBase, objects: SchemaObjects): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `select pg_get_serial_sequence(attrelid::regclass::text, attname) as name from pg_attribute
     where attrelid = any($1::text[]::regclass[]) and attnum > 0 and not attisdropped`,
    [objects.table],
  );
  return [...objects.sequence, ...rows.map(({ name }) => name).filter(Boolean)];
}
