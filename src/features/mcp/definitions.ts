import type { Tool as Definition } from "@modelcontextprotocol/server";
import type { AppContext, Config } from "edgewise";
import * as z from "zod";
import type { Tool } from "./tool.ts";
import { listTools } from "./tools/index.ts";
import { id } from "./tools/parameters.ts";
import { mcpVariables } from "./variables.ts";

export const serverInfo = { name: "edgewise", title: "Edgewise", version: "1" };

/** The arguments that any call can include to choose a server or an instance. */
export const routingArguments = {
  guild_id: id("The ID of the server. Defaults to the bot's home server, or to its only server").optional(),
  instance: z
    .string()
    .optional()
    .describe("The bot to use, from list_instances. Defaults to the bot that is in guild_id"),
};

export function isPermitted(config: Config, { effect }: Tool): boolean {
  return !mcpVariables.read(config).MCP_READ_ONLY || effect === "reads";
}

const definitions = new Map<Tool, Definition>();

export function listDefinitions(app: AppContext, isGateway: boolean): Definition[] {
  return [...listTools(app).values()]
    .filter((tool) => isPermitted(app.config, tool))
    .map((tool) => {
      const definition = definitions.get(tool) ?? buildDefinition(tool);
      definitions.set(tool, definition);
      return isGateway ? withInstance(definition) : definition;
    });
}

export function withInstance({ inputSchema, ...definition }: Definition): Definition {
  const instance = { type: "string", description: routingArguments.instance.description ?? "" };
  return { ...definition, inputSchema: { ...inputSchema, properties: { ...inputSchema.properties, instance } } };
}

function buildDefinition({ name, description, effect, input, scope }: Tool): Definition {
  const parameters = z.strictObject({ ...input, ...(scope === "server" && { guild_id: routingArguments.guild_id }) });
  return {
    name,
    description,
    inputSchema: z.toJSONSchema(parameters, { io: "input" }) as Definition["inputSchema"],
    annotations: { readOnlyHint: effect === "reads" || effect === "reveals", destructiveHint: effect === "destroys" },
  };
}
