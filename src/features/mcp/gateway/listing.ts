import type { Tool as Definition } from "@modelcontextprotocol/server";
import { type AppContext, reportFailure } from "edgewise";
import { waitAtMost } from "edgewise/time";
import { withInstance } from "../definitions.ts";
import type { ToolResult } from "../results.ts";
import { formatServerLine, listServers } from "../servers.ts";
import { listTools } from "../tools/index.ts";
import { mcpVariables } from "../variables.ts";
import type { Gateway } from "./instances.ts";
import { getCachedProbe, probe } from "./sibling.ts";

const probeWaitMs = 1_000;

export const listInstances: Definition = {
  name: "list_instances",
  description: "List the bots that this endpoint can reach, with their status and servers",
  inputSchema: { type: "object", properties: {} },
  annotations: { readOnlyHint: true, destructiveHint: false },
};

export async function describeInstances(app: AppContext, { self, siblings }: Gateway): Promise<ToolResult> {
  const own = listServers(app).then(
    (servers) => ({ name: self, servers, problem: undefined }),
    (error: unknown) => ({ name: self, servers: [], problem: reportFailure(app, error) }),
  );
  const others = siblings.map(async (sibling) => ({ ...sibling, ...(await probe(app, sibling)) }));
  const instances = (await Promise.all([own, ...others])).map(({ name, problem, servers }) => ({
    name,
    online: problem === undefined,
    problem,
    guilds: servers,
  }));
  const lines = instances.flatMap(({ name, online, problem, guilds }) => [
    `${name}: ${online ? "online" : `offline (${problem})`}`,
    ...guilds.map((guild) => `  ${formatServerLine(guild)}`),
  ]);
  return { text: lines.join("\n"), data: { instances } };
}

/** Lists the tools that only siblings have, such as those of a newer release. A slow sibling's appear next time. */
export async function listSiblingTools(app: AppContext, { siblings }: Gateway): Promise<Definition[]> {
  const probing = Promise.all(siblings.map((sibling) => getCachedProbe(sibling) ?? probe(app, sibling)));
  await waitAtMost(probeWaitMs, probing);
  const tools = listTools(app);
  const extraTools = siblings
    .flatMap((sibling) => getCachedProbe(sibling)?.tools ?? [])
    .filter(({ name }) => !tools.has(name) && name !== listInstances.name)
    .filter(({ annotations }) => !mcpVariables.read(app.config).MCP_READ_ONLY || annotations?.readOnlyHint);
  return [...new Map(extraTools.map((tool) => [tool.name, withInstance(tool)])).values()];
}
