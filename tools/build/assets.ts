import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import type { Plugin } from "rolldown";
import { ASSET_TYPES } from "./output.ts";

const ASSET_IMPORT = new RegExp(`(\\${Object.keys(ASSET_TYPES).join("|\\")})$`);

/** Copies each imported asset next to the code, unless all the code that imports it was left out of the bundle. */
export function assetModules(): Plugin {
  const contents = new Map<string, Buffer>();
  return {
    name: "asset-modules",
    resolveId: {
      filter: { id: ASSET_IMPORT },
      async handler(specifier, importer) {
        if (!importer) return null;
        const path = findInPackages(specifier, importer) ?? (await this.resolve(specifier, importer))?.id;
        if (!path || !ASSET_IMPORT.test(path)) return null;
        const content = await readFile(path);
        const hash = createHash("sha256").update(content).digest("hex").slice(0, 8);
        // A module's name is part of a URL.
        const id = `./${hash}-${basename(path).replace(/[^\w.-]/g, "_")}`;
        contents.set(id, content);
        return { id, external: true, moduleSideEffects: false };
      },
    },
    generateBundle(_options, bundle): void {
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
      for (const [id, source] of contents) {
        const isImported = chunks.some(({ code }) => code.includes(id));
        if (isImported) this.emitFile({ type: "asset", fileName: basename(id), source });
      }
    },
  };
}

/** Like wrangler, this also finds a file that its package doesn't export. */
function findInPackages(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith(".")) return undefined;
  const folders = createRequire(importer).resolve.paths(specifier) ?? [];
  return folders.map((folder) => join(folder, specifier)).find((path) => existsSync(path));
}
