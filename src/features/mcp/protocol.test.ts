import { expect } from "../../../test/harness.ts";
import { connect, test } from "../../../test/support/mcp.ts";
import type { Sandbox } from "../../../tools/sandbox/index.ts";
import { mcpVariables } from "./variables.ts";

// The tools that existing prompts use, with their parameters. `?` marks an optional one.
const established = `list_guilds; get_guild_info; list_channels; list_roles; list_invites; list_emojis;
send_message channel_id content; delete_messages channel_id count; get_recent_messages channel_id limit? before?;
search_messages channel_id author_id? author_name? content? after? before? limit? max_pages?;
add_reaction channel_id message_id emoji; remove_reaction channel_id message_id emoji;
create_channel name channel_type? category_id? topic? nsfw?; delete_channel channel_id; list_webhooks channel_id;
edit_channel channel_id name? topic? nsfw? slowmode_seconds? category_id?;
move_channel channel_id position category_id?;
set_channel_permissions channel_id target_type target_id allow? deny?;
create_voice_channel name category_id? bitrate? user_limit?; create_stage_channel name category_id?;
edit_voice_channel channel_id name? bitrate? user_limit? category_id? rtc_region?;
create_role name color? permissions? hoist? mentionable?;
edit_role role_id name? color? permissions? hoist? mentionable?;
delete_role role_id; list_members limit? after?; get_member user_id; unban_member user_id; remove_timeout user_id;
disconnect_voice_member user_id; assign_role user_id role_id; remove_role user_id role_id;
ban_member user_id reason? delete_message_days?; kick_member user_id reason?; timeout_member user_id duration reason?;
set_nickname user_id nickname?; get_bans limit? after?; move_voice_member user_id channel_id;
modify_voice_state user_id mute? deafen?; send_private_message user_id content;
read_private_messages user_id limit? before?; edit_private_message user_id message_id content;
delete_private_message user_id message_id; create_webhook channel_id name; delete_webhook webhook_id;
send_webhook_message webhook_id token content username? avatar_url?;
create_invite channel_id max_age? max_uses? temporary? unique?; delete_invite code; get_invite_details code;
create_emoji name image_url; edit_emoji emoji_id name; delete_emoji emoji_id`;

function post(sandbox: Sandbox, body: object | string, headers: Record<string, string> = {}) {
  return sandbox.fetch("/mcp", {
    method: "POST",
    headers: {
      Authorization: `Bearer ${sandbox.variables.MCP_AUTH_TOKEN}`,
      Accept: "application/json, text/event-stream",
      "Content-Type": "application/json",
      ...headers,
    },
    body: typeof body === "string" ? body : JSON.stringify({ jsonrpc: "2.0", ...body }),
  });
}

test("the established tools keep their names and parameters, all described", async ({ mcp }) => {
  const { tools } = await mcp.client.listTools();
  const signatures = established.split(";").map((signature) => signature.trim().split(" "));
  expect(signatures).toHaveLength(51);
  for (const [name, ...parameters] of signatures) {
    const { properties = {}, required = [] } = tools.find((tool) => tool.name === name)?.inputSchema ?? {};
    expect(Object.keys(properties), name).toEqual(
      expect.arrayContaining(parameters.map((one) => one.replace("?", ""))),
    );
    expect(required, name).toEqual(parameters.filter((one) => !one.endsWith("?")));
  }
  for (const { name, inputSchema, annotations } of tools) {
    for (const parameter of Object.values(inputSchema.properties ?? {}))
      expect(parameter, name).toHaveProperty("description");
    expect(annotations?.readOnlyHint, name).toBe(/^(list|get|read|search)_/.test(name));
    if (/^(delete|ban|kick)_/.test(name)) expect(annotations?.destructiveHint, name).toBe(true);
  }
});

test("clients of both eras are served, and the home server is the default", async ({ sandbox }) => {
  for (const [mode, version] of [
    ["auto", "2026-07-28"],
    ["legacy", "2025-11-25"],
  ] as const) {
    const { client, call } = await connect(sandbox, {}, mode);
    expect(client.getNegotiatedProtocolVersion()).toBe(version);
    expect((await call("get_guild_info")).data.guild.id).toBe(sandbox.guild.id);
    await expect(call("no_such_tool")).rejects.toThrow("Unknown tool");
    await client.close();
  }
});

test("the endpoint follows the transport's rules", async ({ sandbox }) => {
  const ping = { id: 1, method: "ping" };
  expect((await post(sandbox, ping, { Authorization: "Bearer wrong" })).status).toBe(401);
  expect((await post(sandbox, ping, { Origin: "https://elsewhere.example" })).status).toBe(403);
  expect((await post(sandbox, { ...ping, params: { padding: "x".repeat(65_536) } })).status).toBe(413);
  expect(await (await post(sandbox, "{")).json()).toMatchObject({ error: { code: -32700 } });
  const notified = await post(sandbox, { method: "notifications/initialized" });
  expect([notified.status, await notified.text()]).toEqual([202, ""]);
  const pong = await post(sandbox, ping);
  expect([pong.headers.get("Mcp-Session-Id"), await pong.text()]).toEqual([
    null,
    expect.stringContaining('"result":{}'),
  ]);
  const headers = { Authorization: `Bearer ${sandbox.variables.MCP_AUTH_TOKEN}` };
  for (const method of ["GET", "DELETE"]) expect((await sandbox.fetch("/mcp", { method, headers })).status).toBe(405);
});

test("a server takes only so many destructive calls a minute, and its admins can turn MCP off", async ({
  mcp,
  guild,
}) => {
  await Promise.all(Array.from({ length: 60 }, () => mcp.refusal("delete_role")));
  expect(await mcp.refusal("delete_role", { role_id: guild.modRole.id })).toMatch(/too often. Try again in/);
  await mcp.call("list_roles");
  await (await (await guild.admin.run("config")).select("mcp")).click("Turn off");
  expect(await mcp.refusal("list_roles")).toContain("MCP is turned off");
});

test("MCP_INSTANCES is read as operators write it", () => {
  const { safeParse } = mcpVariables.declarations.MCP_INSTANCES.schema;
  expect(safeParse(" One = https://one.example, two=https://two.example/bot/mcp,").data).toEqual([
    { name: "one", url: "https://one.example/mcp" },
    { name: "two", url: "https://two.example/bot/mcp" },
  ]);
  for (const wrong of ["one", "one=two.example", "self=https://a.example", "a=https://a.example,A=https://b.example"]) {
    expect(safeParse(wrong).success, wrong).toBe(false);
  }
});
