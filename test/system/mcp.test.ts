import { createServer } from "node:http";
import { listen } from "../../tools/sandbox/listen.ts";
import { expect, test } from "../harness.ts";
import { connect } from "../support/mcp.ts";

test("two Workers route to each other, past a hung sibling and without looping", async ({
  sandbox,
  startSandbox,
  onTestFinished,
}) => {
  let hungCalls = 0;
  const hung = await listen(createServer(() => hungCalls++));
  onTestFinished(hung.close);
  const { MCP_AUTH_TOKEN } = sandbox.variables;
  const second = await startSandbox({ variables: { MCP_AUTH_TOKEN, MCP_INSTANCES: `first=${sandbox.url}` } });
  const MCP_INSTANCES = `hung=${hung.url},second=${second.url}`;
  await sandbox.restart({ MCP_INSTANCES });
  const [ours, theirs] = [sandbox.discord.createGuild(), second.discord.createGuild({ name: "Far | ID: 1" })];
  const { client, call, refusal } = await connect(sandbox);
  // A sibling that is slow to load its tools would count as offline.
  const warmUp = await connect(second);
  await warmUp.client.listTools();
  await warmUp.client.close();

  await call("send_message", { guild_id: ours.id, channel_id: ours.general.id, content: "Here" });
  expect(hungCalls).toBe(0);
  await call("send_message", { guild_id: theirs.id, channel_id: theirs.general.id, content: "There" });
  await call("send_private_message", { instance: "Second", user_id: theirs.member.id, content: "Hello" });
  const received = [...ours.general.messages, ...theirs.general.messages, ...theirs.member.dms];
  expect(received.map(({ text }) => text)).toEqual(["Here", "There", "Hello"]);

  const [{ data }, nowhere, offline] = await Promise.all([
    call("list_instances"),
    refusal("list_roles", { guild_id: "1234567890123456789" }),
    refusal("list_roles", { instance: "hung" }),
  ]);
  expect(data.instances).toMatchObject([
    { name: "self", online: true },
    { name: "hung", online: false },
    { name: "second", online: true, guilds: expect.arrayContaining([{ id: theirs.id, name: "Far | ID: 1" }]) },
  ]);
  expect(nowhere).toContain("Offline: hung");
  expect(offline).toContain("Nothing was done");
  expect(await refusal("list_roles", { instance: "third" })).toContain("self, hung, and second");
  // The second Worker knows who is in that server, and still does not pass the call back.
  expect(await refusal("list_roles", { instance: "second", guild_id: ours.id })).toContain("isn't in that server");
  for (const tool of (await client.listTools()).tools.filter(({ name }) => name !== "list_instances")) {
    expect(tool.inputSchema.properties).toHaveProperty("instance");
  }
  await client.close();

  await sandbox.restart({ MCP_INSTANCES: `second=${second.url}`, MCP_READ_ONLY: "true" });
  const reader = await connect(sandbox, { guild_id: theirs.id }, "legacy");
  expect(await reader.refusal("kick_member", { user_id: theirs.member.id })).toContain("read-only");
  await second.restart({ MCP_AUTH_TOKEN: "another-token" });
  expect(await reader.refusal("list_roles", { instance: "second" })).toContain("different MCP_AUTH_TOKEN");
  await reader.client.close();
});

test("a 2025 sibling's own tools are listed and reached", async ({ sandbox, onTestFinished }) => {
  const results = {
    initialize: {
      protocolVersion: "2025-06-18",
      capabilities: { tools: {} },
      serverInfo: { name: "old", version: "1" },
    },
    "tools/list": { tools: [{ name: "only_there", inputSchema: { type: "object" } }] },
    "tools/call": { content: [{ type: "text", text: "Old | ID: 1234567890123456789" }] },
  };
  const server = createServer(async (request, response) => {
    if (request.method !== "POST") return void response.writeHead(405).end();
    const { id, method } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    if (id === undefined) return void response.writeHead(202).end();
    const [, result] = Object.entries(results).find(([name]) => name === method) ?? [];
    const answer = result ? { result } : { error: { code: -32601, message: "Method not found" } };
    response
      .writeHead(200, { "Content-Type": "application/json" })
      .end(JSON.stringify({ jsonrpc: "2.0", id, ...answer }));
  });
  const old = await listen(server);
  onTestFinished(old.close);
  await sandbox.restart({ MCP_INSTANCES: `old=${old.url}` });
  const { client, call } = await connect(sandbox);
  await expect.poll(async () => (await client.listTools()).tools.map(({ name }) => name)).toContain("only_there");
  expect((await call("only_there", { guild_id: "1234567890123456789" })).text).toContain("Old");
  await client.close();
});

test("a flood of requests is told when to come back", async ({ sandbox }) => {
  await sandbox.restart({ MCP_AUTH_TOKEN: "flood-token" });
  const knock = async () => {
    const response = await sandbox.fetch("/mcp", { headers: { Authorization: "Bearer flood-token" } });
    await response.text();
    return response;
  };
  let refused: Response | undefined;
  for (let sent = 0; sent < 3000 && !refused; sent += 50) {
    refused = (await Promise.all(Array.from({ length: 50 }, knock))).find(({ status }) => status === 429);
  }
  expect(Number(refused?.headers.get("Retry-After"))).toBeGreaterThan(0);
});

test("read-only mode lists and runs only what reads, and with no token there is no MCP", async ({ sandbox, guild }) => {
  await sandbox.restart({ MCP_READ_ONLY: "true" });
  const { client, call, refusal } = await connect(sandbox, { guild_id: guild.id });
  expect((await client.listTools()).tools.filter(({ annotations }) => !annotations?.readOnlyHint)).toEqual([]);
  expect((await call("list_channels")).text).toContain("general");
  expect(await refusal("ban_member", { user_id: guild.member.id })).toContain("read-only");
  expect(await refusal("list_webhooks", { channel_id: guild.general.id })).toContain("read-only");
  await client.close();

  await sandbox.restart({ MCP_AUTH_TOKEN: undefined });
  expect((await sandbox.fetch("/mcp", { method: "POST" })).status).toBe(404);
});

test("create_emoji fetches no private address, and nothing but the web", async ({ sandbox, guild }) => {
  await sandbox.restart({ ALLOW_PRIVATE_URLS: "false" });
  const { client, refusal } = await connect(sandbox, { guild_id: guild.id, name: "wave" });
  const { url } = guild.world.upload(new File(["GIF89a"], "wave.gif"));
  expect(await refusal("create_emoji", { image_url: url })).toContain("private network");
  expect(await refusal("create_emoji", { image_url: "data:image/png;base64,AA" })).toContain("isn't a valid URL");
  await client.close();
});
