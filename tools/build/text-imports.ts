import { readFile } from "node:fs/promises";
import type { Plugin } from "rolldown";

const SUFFIX = "?text";
const TEXT_IMPORT = /(\bfrom\s*["'][^"'\n]+)(["'])\s*with\s*\{\s*type:\s*["']text["'],?\s*\}/g;

/** Supports `import text from "./file" with { type: "text" }`, which Rolldown would otherwise read as code. */
export function textImports(): Plugin {
  return {
    name: "text-imports",
    transform: {
      filter: { code: /type:\s*["']text["'],?\s*\}/, id: { exclude: /\?text$/ } },
      handler: (code) => ({ code: code.replace(TEXT_IMPORT, `$1${SUFFIX}$2`), map: null }),
    },
    load: {
      filter: { id: /\?text$/ },
      handler: async (id) => ({ code: await readFile(id.slice(0, -SUFFIX.length), "utf8"), moduleType: "text" }),
    },
  };
}
