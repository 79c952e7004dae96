import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import type { TestAPI } from "vitest";
import type { Sandbox } from "../../tools/sandbox/index.ts";
import { test as base, type Fixtures } from "../harness.ts";

type Args = Record<string, unknown>;

export interface Mcp {
  client: Client;
  /** The result of a call that must succeed. */
  // biome-ignore lint/suspicious/noExplicitAny: each tool's result has its own shape, which the tests assert.
  call(name: string, args?: Args): Promise<{ text: string; data: any }>;
  /** The text of a call that must be refused. */
  refusal(name: string, args?: Args): Promise<string>;
}

/** The official client. `defaults` are added to the arguments of every call. */
export async function connect(sandbox: Sandbox, defaults: Args = {}, mode: "auto" | "legacy" = "auto"): Promise<Mcp> {
  const client = new Client({ name: "test", version: "1" }, { versionNegotiation: { mode } });
  const headers = { Authorization: `Bearer ${sandbox.variables.MCP_AUTH_TOKEN}` };
  await client.connect(new StreamableHTTPClientTransport(new URL("/mcp", sandbox.url), { requestInit: { headers } }));
  async function run(name: string, args: Args, mustFail: boolean): ReturnType<Mcp["call"]> {
    const {
      content,
      structuredContent,
      isError = false,
    } = await client.callTool({ name, arguments: { ...defaults, ...args } });
    const text = content.map((block) => (block.type === "text" ? block.text : "")).join("");
    if (isError !== mustFail) throw new Error(`${name} ${isError ? "failed" : "was not refused"}: ${text}`);
    return { text, data: structuredContent };
  }
  return {
    client,
    call: (name, args = {}) => run(name, args, false),
    refusal: async (name, args = {}) => (await run(name, args, true)).text,
  };
}

/** `mcp` acts on the test's own server. */
export const test: TestAPI<Fixtures & { mcp: Mcp }> = base.extend<{ mcp: Mcp }>({
  mcp: async ({ sandbox, guild }, use) => {
    // Calls that are not about one server share their rate limits with everything earlier.
    sandbox.discord.rateLimits.reset();
    const mcp = await connect(sandbox, { guild_id: guild.id });
    await use(mcp);
    await mcp.client.close();
  },
});
