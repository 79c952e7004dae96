import type { AppContext } from "edgewise";
import { DefinitionError } from "edgewise/errors";

/** A feature's tools are named after it, so that a later release can add built-in tools without a clash. */
export function verifyTools({ features }: AppContext["bot"]): void {
  const names = new Set<string>();
  for (const { id, mcpTools = [] } of features) {
    const prefix = `${id.replace(/\W/g, "_")}_`;
    for (const { name } of mcpTools) {
      if (!name.startsWith(prefix) || !/^\w{1,64}$/.test(name)) {
        throw new DefinitionError(
          `The "${id}" feature has an MCP tool with the invalid name "${name}".`,
          `Use up to 64 letters, digits and underscores, starting with "${prefix}".`,
        );
      }
      if (names.has(name)) throw new DefinitionError(`Two MCP tools are named "${name}".`, "Rename one of them.");
      names.add(name);
    }
  }
}
