import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { logIn, Visitor } from "../../../test/support/dashboard.ts";
import type { Guild, Person } from "../../sandbox/discord/index.ts";
import type { Sandbox } from "../../sandbox/index.ts";

/** Returns the result's text, which begins with `Done: ` or `Refused: `. */
export type CallTool = (name: string, args: Record<string, unknown>) => Promise<string>;

/** Uses the official client. The server is stateless, so the connection survives a restart. */
export async function connectMcp(sandbox: Sandbox, guild: Guild): Promise<CallTool> {
  const client = new Client({ name: "drill", version: "1" });
  const headers = { Authorization: `Bearer ${sandbox.variables.MCP_AUTH_TOKEN}` };
  await client.connect(new StreamableHTTPClientTransport(new URL("/mcp", sandbox.url), { requestInit: { headers } }));
  return async (name, args) => {
    const { content, isError } = await client.callTool({ name, arguments: { guild_id: guild.id, ...args } });
    const text = content.map((block) => (block.type === "text" ? block.text : "")).join("");
    return `${isError ? "Refused" : "Done"}: ${text}`;
  };
}

/** Logs in to the dashboard once. The browsers share that session, but each has its own notices. */
export async function createBrowserFactory(sandbox: Sandbox, person: Person): Promise<() => Visitor> {
  const { cookies, csrf } = await logIn(sandbox, person);
  return (): Visitor => {
    const browser = Object.assign(new Visitor(sandbox), { csrf });
    for (const [name, value] of cookies) browser.cookies.set(name, value);
    return browser;
  };
}
