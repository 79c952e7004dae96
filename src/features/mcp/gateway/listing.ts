import type { Tool as Definition } from "@modelcontextprotocol/server";
import { type AppContext, reportFailure, waitAtMost } from "../../../framework/index.ts";
import { withInstance } from "../catalogue.ts";
import { serverLine, serversOf } from "../servers.ts";
import { tools } from "../subjects/index.ts";
import type { Answer } from "../tool.ts";
import { mcpVariables } from "../variables.ts";
import type { Gateway } from "./instances.ts";
import { type Probe, probe, recentProbe } from "./sibling.ts";

const patienceMs = 1_000;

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

function describe(name: string, { problem, servers }: Pick<Probe, "problem" | "servers">): Instance {
  return { name, online: problem === undefined, problem, guilds: servers };
}

export async function describeInstances(app: AppContext, { self, siblings }: Gateway): Promise<Answer> {
  const instances = await Promise.all([
    serversOf(app).then(
      (servers) => describe(self, { servers }),
      (error: unknown) => describe(self, { servers: [], problem: reportFailure(app, error) }),
    ),
    ...siblings.map(async (sibling) => describe(sibling.name, await probe(app, sibling))),
  ]);
  const lines = instances.flatMap(({ name, online, problem, guilds }) => [
    `${name}: ${online ? "online" : `offline (${problem})`}`,
    ...guilds.map((guild) => `  ${serverLine(guild)}`),
  ]);
  return { text: lines.join("\n"), data: { instances } };
}

/** Lists the tools that only siblings have, such as those of a newer release. A slow sibling's appear next time. */
export async function toolsOfSiblings(app: AppContext, { siblings }: Gateway): Promise<Definition[]> {
  const probing = Promise.all(siblings.map((sibling) => recentProbe(sibling) ?? probe(app, sibling)));
  await waitAtMost(patienceMs, probing);
  const extraTools = siblings
    .flatMap((sibling) => recentProbe(sibling)?.tools ?? [])
    .filter(({ name }) => !tools.has(name) && name !== listInstances.name)
    .filter(({ annotations }) => !mcpVariables.read(app.config).MCP_READ_ONLY || annotations?.readOnlyHint);
  return [...new Map(extraTools.map((tool) => [tool.name, withInstance(tool)])).values()];
}
