import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { packagePath } from "../../tools/package.ts";
import { Folder } from "./cli.ts";

/** An operator's folder that has Edgewise linked into node_modules, and is not `type: module`. */
export class BotFolder extends Folder {
  constructor(files: Record<string, string>, env?: Record<string, string>) {
    super({ WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true", ...env });
    this.writeAll({ "package.json": '{ "type": "commonjs" }', ...files });
    mkdirSync(join(this.path, "node_modules"), { recursive: true });
    symlinkSync(packagePath(), join(this.path, "node_modules/edgewise"));
    for (const name of ["zod", "hono", "drizzle-orm"]) {
      symlinkSync(packagePath("node_modules", name), join(this.path, "node_modules", name));
    }
  }

  writeAll(files: Record<string, string>): void {
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.path, file)), { recursive: true });
      this.write(file, text);
    }
  }
}

/** The source of a config file. `features` is the inside of the list. */
export function formatConfig(features: string, ...imports: string[]): string {
  const lines = ['import { defineBot } from "edgewise";', ...imports];
  return `${lines.join("\n")}\nexport default defineBot({ features: [${features}] });\n`;
}

/** The source of a module that exports one feature. `code` starts on line 2. */
export function formatFeature(id: string, manifest = "", code = ""): string {
  return `import * as edgewise from "edgewise"; import * as z from "zod";
${code}
export const ${id} = { id: "${id}", title: "${id}", description: "${id}", ${manifest} };\n`;
}
