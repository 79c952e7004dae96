import { randomBytes } from "node:crypto";
import type { Upstream, UpstreamContext } from "./upstreams.ts";

/** Turns the Worker's MCP server on, and shows in the playground how to connect to it. */
export async function startMcpDetails({ workerUrl }: UpstreamContext): Promise<Upstream> {
  const token = randomBytes(16).toString("hex");
  return {
    label: "MCP server",
    real: true,
    variables: { MCP_AUTH_TOKEN: token },
    panel: {
      description: "Connect an MCP client to this URL, and its actions will appear in the playground.",
      items: () => [
        { title: "URL", text: `${workerUrl}/mcp` },
        { title: "Bearer token", text: token },
      ],
    },
    close: async () => undefined,
  };
}
