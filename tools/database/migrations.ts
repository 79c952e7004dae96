import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { OperatorError } from "../operator-error.ts";
import { packagePath } from "../package.ts";

export interface AppliedMigration {
  name: string;
  hash: string;
}

export interface Migration extends AppliedMigration {
  sql: string;
  /** drizzle-kit's description of the schema once this migration has run. */
  snapshotPath: string;
}

const journalSchema = z.object({ entries: z.array(z.object({ tag: z.string() })) });

/** The migrations that drizzle-kit generated, oldest first. */
export function readMigrations(directory = packagePath("migrations")): Migration[] {
  const journal = journalSchema.parse(JSON.parse(readFileSync(join(directory, "meta/_journal.json"), "utf8")));
  return journal.entries.map(({ tag }) => {
    const sql = readFileSync(join(directory, `${tag}.sql`), "utf8").replaceAll("\r\n", "\n");
    const snapshotPath = join(directory, `meta/${tag.split("_")[0]}_snapshot.json`);
    return { name: tag, sql, snapshotPath, hash: hashSql(sql) };
  });
}

/** Git on Windows may check files out with CRLF, which must not count as an edit. */
export function hashSql(sql: string): string {
  return createHash("sha256").update(sql.replaceAll("\r\n", "\n")).digest("hex");
}

/** The migrations after `applied`, which must be an unchanged prefix of `known`. `holder` names the database or backup. */
export function findPendingMigrations(known: Migration[], applied: AppliedMigration[], holder: string): Migration[] {
  const hashes = new Map(applied.map(({ name, hash }) => [name, hash]));
  const unknown = applied.find(({ name }) => !known.some((migration) => migration.name === name));
  if (unknown) {
    throw new OperatorError(
      `${holder} has migration ${unknown.name}, which is newer than this release of Edgewise.`,
      "Upgrade Edgewise to the release that added this migration, or a later one.",
    );
  }
  for (const { name, hash } of known.slice(0, applied.length)) {
    if (!hashes.has(name)) {
      throw new OperatorError(
        `${holder} skipped migration ${name} but has later ones.`,
        "Regenerate that migration so that it comes last in migrations/.",
      );
    }
    if (hashes.get(name) !== hash) {
      throw new OperatorError(
        `${holder} has migration ${name}, but its file was edited after it was applied.`,
        `Revert migrations/${name}.sql, and make the change in a new migration.`,
      );
    }
  }
  return known.slice(applied.length);
}
