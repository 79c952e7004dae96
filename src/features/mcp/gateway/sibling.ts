import { Client, ProtocolError, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import type { CallToolResult, Tool as Definition } from "@modelcontextprotocol/server";
import { type AppContext, clip, minute, second, UserError } from "edgewise";
import { countedFetch, type ServerName } from "edgewise/http";
import { withTimeout } from "edgewise/time";
import { serverInfo } from "../definitions.ts";
import { parseServerLines } from "../servers.ts";
import type { ToolCall } from "../tool.ts";
import { mcpVariables } from "../variables.ts";
import { forwardedHeader, type Sibling } from "./instances.ts";

const probeTimeout = 5 * second;
const callTimeout = minute;
const cacheLifetime = { online: 5 * minute, offline: minute };

/** The result of asking a sibling for its servers and tools. */
export interface Probe {
  readonly at: number;
  /** Why it is offline, if it is. */
  readonly problem?: string;
  readonly servers: readonly ServerName[];
  readonly tools: readonly Definition[];
}

/** Cached by URL, in the isolate's memory. */
const probes = new Map<string, Probe>();

export function getCachedProbe({ url }: Sibling): Probe | undefined {
  const cached = probes.get(url);
  return cached && Date.now() < cached.at + (cached.problem ? cacheLifetime.offline : cacheLifetime.online)
    ? cached
    : undefined;
}

/** Never throws. A sibling that does not respond in time is reported as offline. */
export async function probe(app: AppContext, sibling: Sibling): Promise<Probe> {
  const found = await withClient(app, sibling, probeTimeout, async (client, signal) => {
    const [{ tools }, { content, isError }] = await Promise.all([
      client.listTools(undefined, { signal }),
      client.callTool({ name: "list_guilds", arguments: {} }, { signal }),
    ]);
    const text = content.map((block) => (block.type === "text" ? block.text : "")).join("\n");
    return { tools, servers: parseServerLines(text), problem: isError ? clip(text, 200) : undefined };
  }).catch((error: unknown) => ({ tools: [], servers: [], problem: describeError(error) }));
  const result = { ...found, at: Date.now() };
  probes.set(sibling.url, result);
  return result;
}

/** Never retries, because a call that got no response may still have taken effect. */
export async function forward(app: AppContext, sibling: Sibling, { name, args }: ToolCall): Promise<CallToolResult> {
  let isSent = false;
  try {
    return await withClient(app, sibling, callTimeout, (client, signal) => {
      isSent = true;
      return client.callTool({ name, arguments: args }, { signal });
    });
  } catch (error) {
    const values = { name: sibling.name, problem: describeError(error) };
    if (!isSent)
      throw new UserError("The instance {name} is offline ({problem}). Nothing was done, so try again later.", values);
    if (error instanceof ProtocolError) {
      throw new UserError("The instance {name} rejected the call: {problem}", {
        ...values,
        problem: clip(error.message, 500),
      });
    }
    throw new UserError(
      "Lost the connection to {name} ({problem}). Check whether the call worked before retrying.",
      values,
    );
  }
}

async function withClient<T>(
  { config }: AppContext,
  { url }: Sibling,
  timeout: number,
  work: (client: Client, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const client = new Client(serverInfo, { versionNegotiation: { mode: "auto" } });
  const transport = new StreamableHTTPClientTransport(new URL(url), {
    requestInit: {
      headers: { Authorization: `Bearer ${mcpVariables.read(config).MCP_AUTH_TOKEN}`, [forwardedHeader]: "1" },
    },
    // Following a redirect would send the token to another host.
    fetch: (input, init) => countedFetch(input, { ...init, redirect: "manual" }),
  });
  try {
    return await withTimeout(timeout, async (signal) => {
      await client.connect(transport, { signal, timeout: probeTimeout });
      return work(client, signal);
    });
  } finally {
    await client.close();
  }
}

/** Does not use the error's message, which may contain the sibling's URL or response. */
function describeError(error: unknown): string {
  const status = error instanceof Error && "status" in error ? error.status : undefined;
  if (status === 401) return "it has a different MCP_AUTH_TOKEN";
  return typeof status === "number" ? `HTTP ${status}` : "no valid response";
}
