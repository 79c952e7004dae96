import { expect, test } from "../../test/harness.ts";
import { addManager, getPagePath, logIn, Visitor } from "../../test/support/dashboard.ts";
import { bot } from "../bot.ts";
import { createRouter } from "./router.ts";

const router = await createRouter(bot.features);

/** They show nothing of any server. Every other route, whenever it is added, must refuse strangers. */
const open = ["GET /dashboard/assets/:name", "GET /dashboard/login", "GET /dashboard/callback", "GET /dashboard"];
const middleware = "ALL /dashboard/*";
const guarded = [...new Set(router.routes.map(({ method, path }) => `${method} ${path}`))].filter(
  (route) => route !== middleware && !open.includes(route),
);
const ofServers = guarded.filter((route) => route !== "POST /dashboard/logout");

/** The status of each route for this visitor, where it is not the expected one. */
async function exceptions(visitor, guild, routes, expected, { csrf = visitor.csrf, headers = {} } = {}) {
  expect(routes).not.toEqual([]);
  const found = [];
  for (const route of routes) {
    const [method, path] = route.split(" ");
    const address = path.replace(":guildId", guild.id).replace(/:\w+(\{.*?\})?\??/g, "1");
    const body = method === "POST" ? new URLSearchParams(csrf ? { csrf } : {}) : undefined;
    const { status, text } = await visitor.request(address, { method, body, headers });
    if (!expected.test(`${status} ${text}`)) found.push(`${route}: ${status}`);
  }
  return found;
}

test("every route refuses a visitor with no session", async ({ sandbox, guild }) => {
  expect(await exceptions(new Visitor(sandbox), guild, guarded, /^401 .*Log in/)).toEqual([]);
});

test("every route of a server refuses a member, a moderator and another server's admin", async ({ sandbox, guild }) => {
  for (const person of [guild.member, guild.mod, sandbox.discord.createGuild().admin]) {
    expect(await exceptions(await logIn(sandbox, person), guild, ofServers, /^403 .*Manage Server/)).toEqual([]);
  }
});

test("every POST needs its own session's token, from our own origin", async ({ sandbox, guild }) => {
  const [admin, owner] = [await logIn(sandbox, guild.admin), await logIn(sandbox, guild.owner)];
  const changes = guarded.filter((route) => !route.startsWith("GET "));
  for (const how of [{ csrf: "" }, { csrf: owner.csrf }, { headers: { origin: "https://example.com" } }]) {
    expect(await exceptions(admin, guild, changes, /^403 .*form has expired/, how)).toEqual([]);
  }
});

test("a body over 1 MB is refused", async ({ sandbox, guild }) => {
  const admin = await logIn(sandbox, guild.admin);
  const { status, text } = await admin.post(getPagePath(guild, "/feeds/add"), { url: "x".repeat(1024 * 1024) });
  expect([status, text]).toEqual([413, expect.stringContaining("The limit is 1 MB")]);
});

test("the owner and a manager get in, and the picker lists only their servers", async ({ sandbox, guild }) => {
  for (const person of [guild.owner, addManager(guild).person]) {
    const visitor = await logIn(sandbox, person);
    expect((await visitor.get("/dashboard")).html.match(/\/dashboard\/servers\/\d+/g)).toEqual([getPagePath(guild)]);
    const { status, text, headers } = await visitor.get(getPagePath(guild));
    expect([status, text]).toEqual([200, expect.stringContaining("Overview")]);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/);
    expect(headers.get("cache-control")).toBe("no-store");
  }
  expect((await (await logIn(sandbox, guild.member)).get("/dashboard")).text).toContain("No servers yet");
});

test("losing Manage Server ends reading within a minute, and changing at once", async ({ sandbox, guild }) => {
  const managers = [addManager(guild), addManager(guild)];
  const visitors = [];
  for (const { person, role } of managers) {
    const visitor = await logIn(sandbox, person);
    expect((await visitor.get(getPagePath(guild, "/rules"))).status).toBe(200);
    person.removeRole(role);
    visitors.push(visitor);
  }
  const [reader, writer] = visitors;
  expect((await writer.post(getPagePath(guild, "/settings/rules/switch"), { on: "false" })).status).toBe(403);
  expect((await reader.get(getPagePath(guild, "/rules"))).status).toBe(200);
  await sandbox.clock.advance("31s");
  expect((await reader.get(getPagePath(guild, "/rules"))).status).toBe(403);
});

test("styles and scripts come from the Worker", async ({ sandbox }) => {
  const { html } = await new Visitor(sandbox).get("/dashboard");
  const addresses = [...new Set(html.match(/\/dashboard\/assets\/[\w.]+/g))];
  const types = await Promise.all(
    addresses.map(async (each) => (await sandbox.fetch(each)).headers.get("content-type")),
  );
  expect(types).toEqual(["image/svg+xml", "text/css; charset=utf-8", "text/javascript; charset=utf-8"]);
});
