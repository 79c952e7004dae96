import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { DrizzleSnapshotJSON } from "drizzle-kit/api";
import { importProjectFile } from "../config/import-file.ts";
import { getErrorMessage, OperatorError } from "../operator-error.ts";

export interface GenerateOptions {
  /** A few words for the file's name. */
  name?: string;
  /** Writes a migration with no statements, for SQL that the schema can't express. */
  empty?: boolean;
}

export interface WrittenMigration {
  file: string;
  sql: string;
  isFirst: boolean;
}

/**
 * Writes a migration for the changes to `folder`/schema.ts, or nothing if there are none. Migrations are modules rather
 * than SQL files, so that they reach the CLI through the manifest wherever the feature is installed.
 */
export async function writeMigration(folder: string, options: GenerateOptions): Promise<WrittenMigration | undefined> {
  const directory = join(folder, "migrations");
  const snapshotFile = join(directory, "snapshot.json");
  const names = listMigrationNames(directory);
  const schema = await importSchema(folder);
  const { generateDrizzleJson, generateMigration } = await import("drizzle-kit/api");
  const previous = names.length === 0 ? generateDrizzleJson({}) : readSnapshot(snapshotFile);
  const snapshot = options.empty ? previous : generateDrizzleJson(schema, previous.id);
  const statements = options.empty ? ["-- Write your SQL here."] : await generateMigration(previous, snapshot);
  if (statements.length === 0) {
    // After a merge, the index may lack a migration from the other branch.
    if (names.length > 0) writeIndex(directory, names);
    return undefined;
  }

  const name = buildName(names, options.name);
  const file = join(directory, `${name}.ts`);
  const sql = statements.map((statement) => statement.trim()).join("\n");
  mkdirSync(directory, { recursive: true });
  writeFileSync(file, `export default \`\n${sql.replace(/\\|`|\$\{/g, "\\$&")}\n\`;\n`);
  writeIndex(directory, [...names, name]);
  writeFileSync(snapshotFile, `${JSON.stringify(snapshot, null, 2)}\n`);
  return { file, sql, isFirst: names.length === 0 };
}

function listMigrationNames(directory: string): string[] {
  const files = existsSync(directory) ? readdirSync(directory) : [];
  return files.flatMap((file) => /^(\d{4}_\w+)\.ts$/.exec(file)?.[1] ?? []).sort();
}

function importSchema(folder: string): Promise<Record<string, unknown>> {
  const file = join(folder, "schema.ts");
  if (!existsSync(file)) {
    throw new OperatorError(`${file} doesn't exist.`, "Name the folder of a feature that has its tables in schema.ts.");
  }
  return importProjectFile(file);
}

function readSnapshot(file: string): DrizzleSnapshotJSON {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw new OperatorError(
      `Couldn't read ${file}, which describes the tables after the last migration: ${getErrorMessage(error)}`,
      "Restore that file from version control.",
    );
  }
}

function buildName(existing: string[], description = ""): string {
  const number = Number.parseInt(existing.at(-1) ?? "-1", 10) + 1;
  const words = description.toLowerCase().match(/[a-z\d]+/g) ?? [number === 0 ? "initial" : "update"];
  return [String(number).padStart(4, "0"), ...words].join("_");
}

function writeIndex(directory: string, names: string[]): void {
  const lines = [
    "// Written by `edgewise generate`. Don't edit this file.",
    ...names.map((name, index) => `import sql${index} from "./${name}.ts";`),
    "",
    "export const migrations = [",
    ...names.map((name, index) => `  { name: "${name}", sql: sql${index} },`),
    "];",
  ];
  writeFileSync(join(directory, "index.ts"), `${lines.join("\n")}\n`);
}
