import { isBuiltin } from "node:module";
import type { Plugin } from "rolldown";

const PREFIX = "\0require:";

/** Leaves Cloudflare's and Node's modules to the runtime. One that is passed to `require` loads only when that runs. */
export function runtimeModules(): Plugin {
  return {
    name: "runtime-modules",
    resolveId: {
      filter: { id: /^((cloudflare|node):|[a-z_\d/]+$)/ },
      handler(specifier, _importer, { kind }) {
        if (!specifier.startsWith("cloudflare:") && !isBuiltin(specifier)) return null;
        const id = specifier.includes(":") ? specifier : `node:${specifier}`;
        return kind === "require-call" ? PREFIX + id : { id, external: true, moduleSideEffects: false };
      },
    },
    load: {
      filter: { id: /^\0require:/ },
      handler: (id) => `module.exports = process.getBuiltinModule(${JSON.stringify(id.slice(PREFIX.length))});`,
    },
  };
}
