import type { Config } from "edgewise";
import { mcpVariables } from "../variables.ts";

/** Marks a request that a gateway forwarded. The receiver never forwards it again, which prevents loops. */
export const forwardedHeader = "Edgewise-Forwarded";

export interface Sibling {
  readonly name: string;
  readonly url: string;
}

export interface Gateway {
  /** This deployment's own name. */
  readonly self: string;
  readonly siblings: readonly Sibling[];
}

/** `MCP_INSTANCES` may include this deployment, so that all instances can share the same value. */
export function findGateway(config: Config, request: Request): Gateway | undefined {
  const instances = mcpVariables.read(config).MCP_INSTANCES;
  if (!instances || request.headers.has(forwardedHeader)) return undefined;
  const here = new URL(request.url).origin;
  const own = instances.find(({ url }) => url === `${here}/mcp`);
  return { self: own?.name ?? "self", siblings: instances.filter((instance) => instance !== own) };
}
