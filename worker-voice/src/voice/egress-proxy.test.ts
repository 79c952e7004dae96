import { once } from "node:events";
import { createServer, request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "../../../tools/sandbox/listen.ts";
import { serveBytes } from "../../../tools/sandbox/music/tunes.ts";
import { BLOCKED_REASON, EgressProxy, isPublicAddress } from "./egress-proxy.ts";

/** A local site, and a proxy that allows only this many connections to it. */
async function setUp(admitted, pages = {}) {
  const asked = [];
  const site = await listen(
    createServer(({ url }, response) => {
      asked.push(url);
      if (url === "/moved") response.writeHead(302, { location: "/there" });
      response.end(pages[url] ?? "hello");
    }),
  );
  let checks = 0;
  const proxy = await new EgressProxy(admitted === "public" ? isPublicAddress : () => checks++ < admitted).listen();
  onTestFinished(() => Promise.all([site.close(), proxy.close()]));
  const viaProxy = async (method, path) => {
    const [answer, socket] = await once(
      request(proxy.url, { method, path }).end(),
      method === "GET" ? "response" : "connect",
    );
    return { answer, socket };
  };
  return {
    proxy,
    asked,
    viaProxy,
    site: new URL(site.url),
    relay: (path) => fetch(proxy.buildRelayUrl(new URL(path, site.url))),
  };
}

test("only global unicast addresses are public", () => {
  const inside = "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1";
  const inside6 = "::1 :: fe80::1 fd00::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::";
  expect(`${inside} ${inside6}`.split(" ").filter(isPublicAddress)).toEqual([]);
  expect(["8.8.8.8", "2606:4700::1111"].every(isPublicAddress)).toBe(true);
});

test("a private address is refused by number and by name, on every path", async () => {
  const { asked, viaProxy, site, relay } = await setUp("public");
  for (const host of [site.host, `localhost:${site.port}`, `0x7f.1:${site.port}`, `[::ffff:7f00:1]:${site.port}`]) {
    expect((await viaProxy("GET", `http://${host}/`)).answer.statusMessage).toBe(BLOCKED_REASON);
    expect((await viaProxy("CONNECT", host)).answer.statusMessage).toBe(BLOCKED_REASON);
    expect((await relay(`http://${host}/`)).statusText).toBe(BLOCKED_REASON);
  }
  expect(asked).toEqual([]);
});

test("an allowed address is reached on every path, but only over HTTP", async () => {
  const { proxy, viaProxy, site, relay } = await setUp(Infinity);
  expect(await text((await viaProxy("GET", site.href)).answer)).toBe("hello");
  expect(await (await relay("/moved")).text()).toBe("hello");
  const { socket } = await viaProxy("CONNECT", site.host);
  socket.write("GET / HTTP/1.0\r\n\r\n");
  expect(await text(socket)).toContain("hello");
  expect((await viaProxy("GET", `ftp://${site.host}/`)).answer.statusCode).toBe(502);
  expect((await fetch(`${proxy.url}/not-the-token/`)).status).toBe(403);
});

test("a redirect is checked like the first address", async () => {
  const { asked, relay } = await setUp(1);
  expect((await relay("/moved")).statusText).toBe(BLOCKED_REASON);
  expect(asked).toEqual(["/moved"]);
});

test("every URL in an HLS playlist points back to the proxy", async () => {
  const playlist = '#EXTM3U\r\n#EXT-X-KEY:METHOD=AES-128,URI="key"\r\n#EXTINF:2,\r\n../one.ts\r\n';
  const { proxy, site, relay } = await setUp(1, { "/live/list": playlist });
  const [key, segment] = ["/live/key", "/one.ts"].map((path) => proxy.buildRelayUrl(new URL(path, site)));
  expect(await (await relay("/live/list")).text()).toBe(
    `#EXTM3U\n#EXT-X-KEY:METHOD=AES-128,URI="${key}"\n#EXTINF:2,\n${segment}\n`,
  );
});

test("a file is fetched in bounded ranges and passed on as one response", async () => {
  const file = Buffer.from("abcdefghij");
  const ranges = [];
  const site = await listen(
    createServer((request, response) => {
      const { url, headers } = request;
      ranges.push(headers.range);
      if (url === "/no-ranges") response.end(file);
      else if (url === "/first-only" && headers.range !== "bytes=0-3") response.writeHead(403).end("refused");
      else serveBytes(request, response, "audio/wav", file);
    }),
  );
  const proxy = await new EgressProxy(() => true).listen();
  onTestFinished(() => Promise.all([site.close(), proxy.close()]));
  const get = (path, range) =>
    fetch(proxy.buildRelayUrl(new URL(path, site.url), { chunkSize: 4 }), { headers: { range } });

  const joined = await get("/song", "bytes=1-");
  expect([joined.headers.get("content-range"), await joined.text()]).toEqual(["bytes 1-9/10", "bcdefghij"]);
  expect(ranges).toEqual(["bytes=1-4", "bytes=5-8", "bytes=9-9"]);
  expect(await (await get("/no-ranges", "bytes=0-")).text()).toBe("abcdefghij");
  expect((await get("/first-only", "bytes=4-")).status).toBe(403);
  await expect(get("/first-only", "bytes=0-").then((response) => response.text())).rejects.toThrow();
});

test("a station list is not fetched from a private address", async () => {
  const { proxy, site, asked } = await setUp("public");
  await expect(proxy.fetchPlaylist(new URL("/listen.pls", site), new AbortController().signal)).rejects.toThrow();
  expect(asked).toEqual([]);
});
