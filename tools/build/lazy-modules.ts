import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import type { OutputBundle, Plugin } from "rolldown";
import { ENTRY_MODULE } from "./output.ts";
import { isEdgewiseSource } from "./sources.ts";

const PREFIX = "\0lazy:";

/**
 * Loads each of Edgewise's `*.lazy.ts` files, and whatever only it imports, when one of its functions is first called.
 * Unlike with `import()`, the call stays synchronous. In Node, or with another bundler, it is an ordinary import.
 */
export function lazyModules(): Plugin {
  return {
    name: "lazy-modules",
    resolveId: {
      filter: { id: /\.lazy\.ts$/ },
      async handler(specifier, importer) {
        const path = importer && (await this.resolve(specifier, importer))?.id;
        return path && isEdgewiseSource(path) ? { id: `${PREFIX}${path}.js`, moduleSideEffects: false } : null;
      },
    },
    load: {
      filter: { id: /^\0lazy:/ },
      async handler(id): Promise<string> {
        const path = id.slice(PREFIX.length, -".js".length);
        const { body } = this.parse(await readFile(path, "utf8"), { lang: "ts" });
        const names = body.flatMap((statement): string[] => {
          if (!statement.type.startsWith("Export")) return [];
          if ("exportKind" in statement && statement.exportKind === "type") return [];
          const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
          if (declaration?.type === "FunctionDeclaration" && declaration.id) return [declaration.id.name];
          return this.error(`${path} is loaded lazily, so it can only export types and named function declarations`);
        });
        const name = basename(path, ".ts");
        const chunk = this.emitFile({ type: "chunk", id: path, name, preserveSignature: "allow-extension" });
        return [
          'import { createRequire } from "node:module";',
          "let loaded;",
          `const load = () => (loaded ??= createRequire(import.meta.url)(import.meta.ROLLUP_FILE_URL_${chunk}));`,
          ...names.map((name) => `export const ${name} = (...args) => load().${name}(...args);`),
        ].join("\n");
      },
    },
    resolveFileUrl: ({ relativePath }) => JSON.stringify(`./${relativePath}`),
    generateBundle: (_options, bundle) => removeUnusedChunks(bundle),
  };
}

/** A lazy module's chunk is emitted before tree shaking, which may then remove every call to it. */
function removeUnusedChunks(bundle: OutputBundle): void {
  const unused = new Map(
    Object.values(bundle).flatMap((file) => (file.type === "chunk" ? [[file.fileName, file.code]] : [])),
  );
  const markUsed = (name: string): void => {
    const code = unused.get(name) ?? "";
    unused.delete(name);
    for (const other of unused.keys()) if (code.includes(other)) markUsed(other);
  };
  markUsed(ENTRY_MODULE);
  for (const name of unused.keys()) {
    delete bundle[name];
    delete bundle[`${name}.map`];
  }
}
