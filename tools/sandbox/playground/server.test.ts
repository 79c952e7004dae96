import { request } from "node:http";
import { afterAll, expect, test } from "vitest";
import { postAsBot } from "../../../test/support/messages.ts";
import { fetchSnapshot } from "../../../test/support/playground-api.ts";
import { startDiscord } from "../discord/index.ts";
import { startPlayground } from "./index.ts";

const discord = await startDiscord();
const guild = discord.createGuild();
const playground = await startPlayground({ guild, url: "http://127.0.0.1:1", upstreams: {} }, { port: 0 });
const { port } = new URL(playground.url);
afterAll(() => Promise.all([playground.close(), discord.close()]));

/** Through node:http, because fetch will not send another Host header. */
function post(action, headers = {}) {
  const body = JSON.stringify({ userId: guild.member.id, channelId: guild.general.id, action });
  return new Promise((resolve, reject) => {
    request(`${playground.url}/api/actions`, { method: "POST", headers }, (response) =>
      resolve(response.resume().statusCode),
    )
      .on("error", reject)
      .end(body);
  });
}

const say = (content, files = []) => ({ type: "say", content, files });
const said = () => guild.general.messages.map(({ content }) => content);

const snapshotOf = ({ id }) => fetchSnapshot(playground.url, id);

test.each([
  { origin: "https://example.com" },
  { origin: "null" },
  { origin: "http://127.0.0.1:1" },
  { "sec-fetch-site": "same-site" },
  { host: `example.com:${port}`, origin: `http://example.com:${port}` },
  { host: `localhost.example.com:${port}` },
])("refuses a request with %j", async (headers) => {
  expect(await post(say("foreign"), headers)).toBe(403);
  expect(said()).not.toContain("foreign");
});

test.each(["127.0.0.1", "localhost"])("answers its own page at %s", async (name) => {
  const host = `${name}:${port}`;
  expect(await post(say(name), { host, origin: `http://${host}`, "sec-fetch-site": "same-origin" })).toBe(200);
  expect(said()).toContain(name);
});

test("another site may link to the page, but not read from it", async () => {
  const headers = { "sec-fetch-site": "cross-site" };
  const page = await fetch(playground.url, { headers });
  expect(page.status).toBe(200);
  expect(page.headers.get("content-security-policy")).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
  expect((await fetch(`${playground.url}/api/events`, { headers })).status).toBe(403);
});

test("refuses what is no action", async () => {
  expect(await post({ type: "say" })).toBe(400);
  expect(await post({ type: "explode" })).toBe(400);
});

test("an uploaded page is never served as one", async () => {
  await post(say("a file", [{ name: "a.html", type: "text/html", base64: btoa("<p>hello") }]));
  const response = await fetch(`${playground.url}/attachments/${guild.general.messages.at(-1).attachments[0].id}`);
  expect(response.headers.get("content-type")).toBe("application/octet-stream");
  expect(await response.text()).toBe("<p>hello");
});

test("the inspector hides the bot token, even when the bot sends it in a body", async () => {
  await postAsBot(discord, guild.modLog, { content: discord.token });
  const exchange = (await snapshotOf(guild.admin)).traffic.at(-1);
  expect(exchange).toMatchObject({ title: "POST /channels/…/messages", status: 200 });
  const bodies = await (await fetch(`${playground.url}/api/traffic/${exchange.id}`)).json();
  expect(bodies).toMatchObject({ request: { content: "[bot token]" }, response: { content: "[bot token]" } });
});

test("suggests only commands that are registered", async () => {
  discord.registerCommands([
    { name: "help", description: "Help" },
    { name: "ba", description: "Not /ban" },
  ]);
  expect((await snapshotOf(guild.admin)).suggestions.map(({ line }) => line)).toEqual(["/help"]);
});
