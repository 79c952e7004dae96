import { createRequire } from "node:module";
import type { Plugin } from "rolldown";

const PREFIX = "\0discord-constants:";

const require = createRequire(import.meta.url);

/**
 * discord-api-types is CommonJS, so importing one enum would build all of them, which takes about 20 ms. This replaces
 * it with one ES module for each export, which lets the bundler inline enum members and leave out the rest.
 */
export function discordConstants(): Plugin {
  return {
    name: "discord-constants",
    resolveId: {
      filter: { id: /^(discord-api-types\/v10$|\0discord-constants:)/ },
      async handler(specifier, importer) {
        if (specifier.startsWith(PREFIX)) return { id: specifier, moduleSideEffects: false };
        // The importer may depend on a different version than Edgewise does.
        const resolved = await this.resolve(specifier, importer, { kind: "require-call" });
        return resolved && { id: `${PREFIX}${resolved.id}?`, moduleSideEffects: false };
      },
    },
    load: {
      filter: { id: /^\0discord-constants:/ },
      handler(id) {
        const separator = id.lastIndexOf("?");
        const [path, name] = [id.slice(PREFIX.length, separator), id.slice(separator + 1)];
        if (name) return { code: declareExport(path, name), moduleType: "ts" };
        const names = Object.keys(require(path));
        return names.map((each) => `export { ${each} } from ${JSON.stringify(id + each)};`).join("\n");
      },
    },
  };
}

function declareExport(path: string, name: string): string {
  const value: unknown = require(path)[name];
  if (typeof value === "string" || typeof value === "number") return `export const ${name} = ${JSON.stringify(value)};`;

  const entries = value instanceof Object ? Object.entries(value) : [];
  if (entries.length > 0 && entries.every(([, item]) => typeof item === "bigint")) {
    return `export const ${name} = Object.freeze({ ${entries.map(([key, item]) => `${key}: ${item}n`)} });`;
  }
  // A numeric enum also maps each number back to its name, and declaring it again restores that.
  const members = entries.filter(([key]) => Number.isNaN(Number(key)));
  if (members.length > 0 && members.every(([, item]) => typeof item === "string" || typeof item === "number")) {
    return `export enum ${name} { ${members.map((member) => member.map((part) => JSON.stringify(part)).join(" = "))} }`;
  }
  // Anything else stays in the package. The REST client needs the routes, and they have a smaller entry point.
  const routesPath = createRequire(path).resolve("./rest/v10/index.js");
  return `export const ${name} = require(${JSON.stringify(name in require(routesPath) ? routesPath : path)}).${name};`;
}
