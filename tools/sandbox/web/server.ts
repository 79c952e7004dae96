import { createHash } from "node:crypto";
import { createServer, type IncomingHttpHeaders } from "node:http";
import { type Listener, listen } from "../listen.ts";

export interface Page {
  body?: string | Uint8Array;
  status?: number;
  headers?: Record<string, string>;
}

type Handler = (url: URL, headers: IncomingHttpHeaders) => Page;

/** Some of the file types that Cloudflare caches by default. */
const CACHED_TYPES = /\.(pdf|png|jpe?g|gif|webp)$/;

interface Visit {
  url: URL;
  headers: IncomingHttpHeaders;
  status: number;
}

export interface WebServer extends Listener {
  visits: Visit[];
  /** The time on the sandbox's clock. */
  now(): number;
  /** Serves a page at a path, replacing any earlier one, and returns its URL. */
  serve(path: string, page: Page | Handler): string;
}

/**
 * Serves pages by path. Like a real server, it sends ETags, answers 304 when one matches, and requires a User-Agent. It
 * also simulates Cloudflare's cache, which a deployed Worker reads through and local workerd lacks.
 */
export async function startWebServer(now: () => number): Promise<WebServer> {
  const pages = new Map<string, Handler>();
  const cache = new Map<string, Page>();
  const visits: Visit[] = [];
  function load(url: URL, headers: IncomingHttpHeaders): Page {
    // workerd sends this header for `cache: "no-store"`.
    const usesCache = CACHED_TYPES.test(url.pathname) && headers.pragma !== "no-cache";
    const page = (usesCache ? cache.get(url.href) : undefined) ?? pages.get(url.pathname)?.(url, headers);
    if (usesCache && page) cache.set(url.href, page);
    return page ?? { status: 404 };
  }
  const server = createServer(({ url: path = "/", headers }, response) => {
    const url = new URL(path, listener.url);
    const page = headers["user-agent"] ? load(url, headers) : { status: 403 };
    const { body = "", status: given = 200 } = page;
    const tag = `"${createHash("sha256").update(body).digest("base64url")}"`;
    const status = given === 200 && headers["if-none-match"] === tag ? 304 : given;
    visits.push({ url, headers, status });
    response.writeHead(status, { ETag: tag, ...page.headers }).end(status === 304 ? undefined : body);
  });
  const listener = await listen(server);
  return {
    ...listener,
    visits,
    now,
    serve(path, page): string {
      pages.set(path, typeof page === "function" ? page : () => page);
      return listener.url + path;
    },
  };
}
