import { join } from "node:path";
import { type GenerateOptions, writeMigration } from "../../database/generate.ts";
import { detail, done } from "../output.ts";

export async function generateMigration(folder: string, options: GenerateOptions): Promise<void> {
  const written = await writeMigration(folder, options);
  if (!written) return done(`The migrations already match ${join(folder, "schema.ts")}`);
  done(`Wrote ${written.file}`);
  detail(written.sql);
  if (!written.isFirst) return;
  detail(`
Add \`schema\` and \`migrations\` to the feature's manifest, if they aren't there yet:
  import { migrations } from "./migrations/index.ts";
  import * as schema from "./schema.ts";`);
}
