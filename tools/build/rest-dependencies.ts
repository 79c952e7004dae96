import type { Plugin } from "rolldown";

const PREFIX = "\0rest-dependency:";

/** By package, a function that returns its replacement. */
const REPLACEMENTS: Readonly<Record<string, (path: string) => string>> = {
  // The client only calls `emit` and `listenerCount`, and this package bundles a whole copy of Node's `inspect`.
  "@vladfrangu/async_event_emitter": () => 'export { EventEmitter as AsyncEventEmitter } from "node:events";',
  // This builds its table of file signatures as it loads, but is needed only for a file that has no content type.
  "magic-bytes.js": (path) =>
    `export const filetypeinfo = (bytes) => require(${JSON.stringify(path)}).filetypeinfo(bytes);`,
};

/**
 * Makes `@discordjs/rest` quicker to load. The Worker loads it during a request when it has to deliver a deferred reply,
 * and the Free plan gives that request very little CPU time.
 */
export function restDependencies(): Plugin {
  const sources = new Map<string, string>();
  return {
    name: "rest-dependencies",
    resolveId: {
      filter: { id: new RegExp(`^(${Object.keys(REPLACEMENTS).join("|")})$`) },
      async handler(specifier, importer) {
        if (!importer?.replaceAll("\\", "/").includes("/@discordjs/rest/")) return null;
        const resolved = await this.resolve(specifier, importer);
        const source = resolved && REPLACEMENTS[specifier]?.(resolved.id);
        if (!source) return null;
        sources.set(PREFIX + specifier, source);
        return PREFIX + specifier;
      },
    },
    load: { filter: { id: /^\0rest-dependency:/ }, handler: (id) => sources.get(id) },
  };
}
