import type { Tool as Definition } from "@modelcontextprotocol/server";
import { type AppContext, reportFailure, waitAtMost } from "../../../framework/index.ts";
import { withInstance } from "../definitions.ts";
import { formatServerLine, listServers } from "../servers.ts";
import type { ToolResult } from "../tool.ts";
import { tools } from "../tools/index.ts";
import { mcpVariables } from "../variables.ts";
import type { Gateway } from "./instances.ts";
import { getCachedProbe, type Probe, probe } from "./sibling.ts";

const probeWaitMs = 1_000;

export const listInstances: Definition = {
  name: "list_instances",
  description: "List the bots behind this endpoint: whether each is online, and its servers",
  inputSchema: { type: "object", properties: {} },
  annotations: { readOnlyHint: true, destructiveHint: false },
};

interface Instance {
  readonly name: string;
  readonly online: boolean;
  readonly problem: string | undefined;
  readonly guilds: Probe["servers"];
}

function toInstance(name: string, { problem, servers }: Pick<Probe, "problem" | "servers">): Instance {
  return { name, online: problem === undefined, problem, guilds: servers };
}

export async function describeInstances(app: AppContext, { self, siblings }: Gateway): Promise<ToolResult> {
  const instances = await Promise.all([
    listServers(app).then(
      (servers) => toInstance(self, { servers }),
      (error: unknown) => toInstance(self, { servers: [], problem: reportFailure(app, error) }),
    ),
    ...siblings.map(async (sibling) => toInstance(sibling.name, await probe(app, sibling))),
  ]);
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
  const extraTools = siblings
    .flatMap((sibling) => getCachedProbe(sibling)?.tools ?? [])
    .filter(({ name }) => !tools.has(name) && name !== listInstances.name)
    .filter(({ annotations }) => !mcpVariables.read(app.config).MCP_READ_ONLY || annotations?.readOnlyHint);
  return [...new Map(extraTools.map((tool) => [tool.name, withInstance(tool)])).values()];
}
