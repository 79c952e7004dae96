import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, test, vi } from "vitest";
import * as z from "zod";
import { fetchUserUrl, parseUserUrl } from "./user-url.ts";

const strict = { config: { ALLOW_PRIVATE_URLS: false } };
const lenient = { config: { ALLOW_PRIVATE_URLS: true } };

test.each([
  ["https://example.com/a?b", "https://example.com/a?b"],
  [" <HTTP://Example.com> ", "http://example.com/"],
  ["example.com:8443/feed", "https://example.com:8443/feed"],
])("reads %j", (typed, href) => {
  expect(parseUserUrl(strict, typed).href).toBe(href);
});

test.each([
  ...["localhost", "LOCALHOST.", "app.localhost", "printer", "db.internal", "nas.local"],
  ...["127.0.0.1", "127.1", "2130706433", "0x7f.1", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "100.64.0.1"],
  ...["169.254.0.1", "[::1]", "[::]", "[::ffff:127.0.0.1]", "[fd00::1]", "[fe80::1]", "[64:ff9b::a00:1]"],
])("refuses the private host %s unless it is allowed", (host) => {
  expect(() => parseUserUrl(strict, `http://${host}/`)).toThrow("private network");
  expect(() => parseUserUrl(lenient, `http://${host}/`)).not.toThrow();
});

test.each(["", "file:///etc/hosts", "ftp://example.com", "javascript:void(0)", "two words"])("refuses %j", (typed) => {
  expect(() => parseUserUrl(lenient, typed)).toThrow("isn't a valid URL");
});

test("a redirect to a private address is not followed", async () => {
  const fetch = vi.fn(async () => new Response(null, { status: 302, headers: { Location: "http://127.0.0.1/" } }));
  vi.stubGlobal("fetch", fetch);
  await expect(fetchUserUrl(strict, "https://example.com")).rejects.toThrow("private network");
  expect(fetch).toHaveBeenCalledOnce();
});

describe("the User-Agent", () => {
  async function userAgentFor(ctx) {
    const fetch = vi.fn(async () => new Response());
    vi.stubGlobal("fetch", fetch);
    await fetchUserUrl(ctx, "https://example.com");
    return fetch.mock.calls[0][1].headers["User-Agent"];
  }
  const withDiscord = (getCurrent, config = {}) => ({ config, discord: { applications: { getCurrent } } });

  test("has the operator's contact, or else the Worker's URL, which is looked up once", async () => {
    const getCurrent = vi.fn(async () => ({ interactions_endpoint_url: "https://bot.example/interactions" }));
    const configured = withDiscord(getCurrent, { OPERATOR_CONTACT: "me@example.org" });
    expect(await userAgentFor(configured)).toBe("Edgewise (a Discord bot; me@example.org)");
    const ctx = withDiscord(getCurrent);
    await userAgentFor(ctx);
    expect(await userAgentFor(ctx)).toBe("Edgewise (a Discord bot; https://bot.example)");
    expect(getCurrent).toHaveBeenCalledOnce();
  });

  test("goes without a contact while Discord is down", async () => {
    expect(await userAgentFor(withDiscord(() => Promise.reject(new Error("down"))))).toBe("Edgewise (a Discord bot)");
  });
});

describe("against a local server", () => {
  const withServer = test.extend("origin", async ({ onTestFinished }) => {
    const server = createServer(({ url }, response) => {
      if (url === "/moved") response.writeHead(301, { Location: "/json" }).end();
      else if (url === "/loop") response.writeHead(302, { Location: "/loop" }).end();
      else if (url === "/json") response.end('{"n":1}');
      else response.write("x".repeat(100));
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}`;
  });

  withServer("follows redirects, but not for ever", async ({ origin }) => {
    const response = await fetchUserUrl(lenient, `${origin}/moved`);
    expect([response.url, response.json(z.object({ n: z.number() }))]).toEqual([`${origin}/json`, { n: 1 }]);
    expect(() => response.json(z.string())).toThrow("bad-content");
    await expect(fetchUserUrl(lenient, `${origin}/loop`)).rejects.toThrow("redirects too many times");
  });

  withServer("bounds an endless answer by size and by time", async ({ origin }) => {
    await expect(fetchUserUrl(lenient, `${origin}/endless`, { maxBytes: 99 })).rejects.toThrow("too-large");
    await expect(fetchUserUrl(lenient, `${origin}/endless`, { timeout: 50 })).rejects.toThrow("no-answer");
  });
});
