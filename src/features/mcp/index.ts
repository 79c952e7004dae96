// @english-only: MCP tools are read by AI models.

import type { Feature } from "edgewise";
import { featureId, runServerTool } from "./procedures.ts";
import { routes, serveRequest } from "./routes.ts";
import { mcpVariables } from "./variables.ts";
import { verifyTools } from "./verify.ts";

/** Let whoever hosts this bot view and manage this server with an AI assistant. */
export const mcp: Feature = {
  id: featureId,
  title: "AI assistant access (MCP)",
  description: "Let whoever hosts this bot view and manage this server with an AI assistant",
  requires: ["moderation"],
  variables: mcpVariables,
  available: (config) => mcpVariables.read(config).MCP_AUTH_TOKEN !== undefined,
  verify: verifyTools,
  routes,
  procedures: [runServerTool],
  sharedProcedures: [serveRequest],
};
