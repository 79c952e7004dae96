import type { Config } from "../../../framework/index.ts";
import { mcpVariables } from "../variables.ts";

/** Marks a request from a gateway. Whoever receives it is no gateway for that request, so none can loop. */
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

/** The list may name this deployment too, so that all can share one list. */
export function gatewayOf(config: Config, request: Request): Gateway | undefined {
  const instances = mcpVariables.read(config).MCP_INSTANCES;
  if (!instances || request.headers.has(forwardedHeader)) return undefined;
  const here = new URL(request.url).origin;
  const own = instances.find(({ url }) => url === `${here}/mcp`);
  return { self: own?.name ?? "self", siblings: instances.filter((instance) => instance !== own) };
}
