import { generateSignedCookie } from "hono/cookie";
import { expect, test } from "../../../test/harness.ts";
import { getPagePath, logIn, Visitor } from "../../../test/support/dashboard.ts";
import { bot } from "../../bot.ts";
import { parseConfig } from "../../platform/config.ts";
import { createRouter } from "../router.ts";

const router = await createRouter(bot.features);

/** The router in this process, where a test can choose the address and the variables. */
const call = (sandbox, url, variables = {}) =>
  router.request(url, {}, { app: { config: parseConfig({ ...sandbox.variables, ...variables }, bot.variables) } });

test("a login returns to the page that asked for it, and never to another site", async ({ sandbox, guild }) => {
  const landing = async (next) => {
    const visitor = new Visitor(sandbox);
    const callback = await visitor.consent(guild.admin.id, `/dashboard/login?${new URLSearchParams({ next })}`);
    return (await visitor.request(callback)).headers;
  };
  const headers = await landing(getPagePath(guild, "/cases?q=spam"));
  expect(headers.get("location")).toBe(getPagePath(guild, "/cases?q=spam"));
  expect(headers.getSetCookie().at(-1)).toMatch(/^edgewise_session=.*Max-Age=43200.*HttpOnly; SameSite=Lax/);
  expect((await landing("//example.com/dashboard/servers/1")).get("location")).toBe("/dashboard");
});

test("a callback needs the state of this browser's own login, and a fresh code", async ({ sandbox, guild }) => {
  const [visitor, other] = [new Visitor(sandbox), new Visitor(sandbox)];
  const callback = await visitor.consent(guild.admin.id);
  expect((await other.get(callback)).text).toContain("started in another browser");
  await other.consent(guild.admin.id);
  expect((await other.get(callback)).text).toContain("started in another browser");
  expect(other.cookies.size).toBe(0);

  const begun = visitor.cookies.get("edgewise_login");
  expect((await visitor.get(callback)).text).toContain("Choose a server");
  other.cookies.set("edgewise_login", begun);
  expect((await other.get(callback)).text).toContain("was already used");
  expect((await other.get(await other.consent("nobody"))).text).toContain("canceled");
});

test("a session ends when it is altered, expires or is logged out of", async ({ sandbox, guild }) => {
  const visitor = await logIn(sandbox, guild.member);
  visitor.cookies.set(
    "edgewise_session",
    visitor.cookies.get("edgewise_session").replace(guild.member.id, guild.admin.id),
  );
  expect((await visitor.get(getPagePath(guild))).status).toBe(401);

  const key = `edgewise_session ${sandbox.variables.DISCORD_CLIENT_SECRET} ${sandbox.variables.DISCORD_TOKEN}`;
  const statusUntil = async (expiresAt) => {
    const value = { userId: guild.admin.id, name: "admin", csrf: "token", guildIds: [] };
    const cookie = await generateSignedCookie("edgewise_session", JSON.stringify({ value, expiresAt }), key);
    return (await visitor.request(getPagePath(guild, "/settings"), { headers: { cookie } })).status;
  };
  expect([await statusUntil(Date.now() + 600_000), await statusUntil(Date.now() - 1)]).toEqual([200, 401]);

  const admin = await logIn(sandbox, guild.admin);
  await admin.post("/dashboard/logout");
  expect((await admin.get(getPagePath(guild))).status).toBe(401);
});

test("off loopback it insists on HTTPS and on secure cookies", async ({ sandbox }) => {
  const plain = await call(sandbox, "http://bot.example/dashboard/login");
  expect(plain.headers.get("location")).toBe("https://bot.example/dashboard/login");
  const secure = await call(sandbox, "https://bot.example/dashboard/login");
  expect(secure.headers.get("set-cookie")).toMatch(/^__Host-edgewise_login=.*Secure/);
});

test("without a client secret it says how to turn it on", async ({ sandbox }) => {
  const response = await call(sandbox, "https://bot.example/dashboard", { DISCORD_CLIENT_SECRET: "" });
  expect(response.status).toBe(503);
  expect(await response.text()).toMatch(/https:\/\/bot\.example\/dashboard\/callback.*DISCORD_CLIENT_SECRET/s);
});

test("people log in at Discord itself, even when the API is reached through a proxy", async ({ sandbox }) => {
  const variables = { DISCORD_API_BASE: "https://proxy.invalid/api", DISCORD_WEB_BASE: undefined };
  const response = await call(sandbox, "https://bot.invalid/dashboard/login", variables);
  expect(response.headers.get("location")).toMatch(/^https:\/\/discord\.com\/oauth2\/authorize\?/);
});
