import { readFileSync } from "node:fs";
import pg from "pg";
import * as z from "zod";
import type { Migration } from "./migrations.ts";

/** Postgres gives lower IDs to the objects that it comes with. */
const FIRST_USER_OID = 16_384;

const objectsSchema = z
  .record(z.string(), z.object({ name: z.string(), schema: z.string(), materialized: z.boolean().optional() }))
  .transform((objects) => Object.values(objects));

const snapshotSchema = z.object({
  tables: objectsSchema,
  views: objectsSchema,
  sequences: objectsSchema,
  enums: objectsSchema,
});

/** By their SQL keyword, in an order in which they can be dropped. */
const OBJECT_KINDS = ["view", "materialized view", "table", "sequence", "routine", "type", "schema"] as const;
type ObjectKind = (typeof OBJECT_KINDS)[number];

interface SchemaObject {
  kind: ObjectKind;
  /** Qualified and quoted. */
  name: string;
}

/** The names of the objects that Edgewise or its features have created in a database. */
export type SchemaObjects = Record<ObjectKind, string[]>;

export function qualifyName({ schema, name }: { schema?: string; name: string }): string {
  return [schema || "public", name].map(pg.escapeIdentifier).join(".");
}

/** Read from drizzle-kit's snapshot, which includes a new feature's tables but not unrelated ones in the same database. */
export function listSchemaObjects(migrations: Migration[]): SchemaObjects {
  const last = migrations.at(-1);
  const snapshot = last && snapshotSchema.parse(JSON.parse(readFileSync(last.snapshotPath, "utf8")));
  const names = (objects: z.output<typeof objectsSchema> = []): string[] => objects.map(qualifyName);
  return {
    view: names(snapshot?.views.filter((view) => !view.materialized)),
    "materialized view": names(snapshot?.views.filter((view) => view.materialized)),
    table: names(snapshot?.tables),
    sequence: names(snapshot?.sequences),
    routine: [],
    type: names(snapshot?.enums),
    schema: [],
  };
}

/** Edgewise's own objects after `migrations`, and those that these features have in the database. */
export async function fetchSchemaObjects(
  client: pg.ClientBase,
  migrations: Migration[],
  featureIds: string[],
): Promise<SchemaObjects> {
  const objects = listSchemaObjects(migrations);
  for (const { kind, name } of await fetchStoredObjects(client, featureIds)) objects[kind].push(name);
  return objects;
}

/** What the migrations of these features have created. */
export async function fetchStoredObjects(client: pg.ClientBase, featureIds: string[]): Promise<SchemaObject[]> {
  if (featureIds.length === 0) return [];
  const query = "select kind, name from edgewise_meta.feature_objects where feature = any($1) order by name";
  return (await client.query<SchemaObject>(query, [featureIds])).rows;
}

/**
 * Every object in the database that stands on its own, with an ID that survives a rename. This leaves out what Postgres
 * drops along with something else, such as a partition, a column's sequence or part of an extension.
 */
export async function fetchCatalog(client: pg.ClientBase): Promise<(SchemaObject & { id: string })[]> {
  const { rows } = await client.query<SchemaObject & { id: string }>(
    `select catalog || '/' || objects.oid as id, kind, identity as name
     from (
       select tableoid as catalog, oid,
         case relkind when 'v' then 'view' when 'm' then 'materialized view' when 'S' then 'sequence' else 'table' end
       from pg_class where relkind in ('r', 'p', 'v', 'm', 'S') and relpersistence <> 't'
       union all select tableoid, oid, 'routine' from pg_proc
       union all select tableoid, oid, 'type' from pg_type
       union all select tableoid, oid, 'schema' from pg_namespace where nspname !~ '^pg_'
     ) as objects (catalog, oid, kind), pg_identify_object(catalog, objects.oid, 0)
     where objects.oid >= $1 and not exists (
       select from pg_depend where classid = catalog and objid = objects.oid and objsubid = 0
         and deptype in ('a', 'e', 'i')
     )`,
    [FIRST_USER_OID],
  );
  return rows;
}

/** No CASCADE: if something that is not ours depends on one of them, this fails rather than drop it too. */
export async function dropObjects(client: pg.ClientBase, objects: SchemaObjects): Promise<void> {
  for (const kind of OBJECT_KINDS) {
    if (objects[kind].length > 0) await client.query(`drop ${kind} if exists ${objects[kind].join()}`);
  }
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
