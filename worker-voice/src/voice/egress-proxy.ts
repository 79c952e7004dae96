import { randomBytes } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import http, { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import { type AddressInfo, connect, type LookupFunction } from "node:net";
import type { Duplex, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import ipaddr from "ipaddr.js";
import { cutPlaylist, isPlaylist, readPlaylist, rewritePlaylist } from "./hls.ts";
import { type FetchRange, fetchInChunks } from "./ranges.ts";

/** The HTTP reason phrase for a blocked address. yt-dlp and ffmpeg both repeat it in their errors. */
export const BLOCKED_REASON = "Private address";
const RESPONSE_TIMEOUT_MS = 15_000;
const MAX_REDIRECTS = 5;
const HOP_HEADER = /^(host|connection|keep-alive|transfer-encoding|upgrade|proxy-.*)$/;

class BlockedError extends Error {}

interface OutgoingRequest {
  method?: string;
  headers: IncomingHttpHeaders;
  body?: Readable;
}

export function isPublicAddress(address: string): boolean {
  return ipaddr.process(address).range() === "unicast";
}

/**
 * The local proxy through which yt-dlp and ffmpeg reach the network. It resolves each host name, checks the IP
 * addresses and connects to exactly those, so neither a redirect nor DNS rebinding can reach a blocked address.
 */
export class EgressProxy {
  readonly #isAllowed: (address: string) => boolean;
  readonly #relayPath = `/${randomBytes(16).toString("hex")}/`;
  readonly #server = http
    .createServer((request, response) => {
      this.#serve(request, response).catch((error: unknown) => {
        if (response.headersSent) response.destroy();
        else response.writeHead(...toHttpStatus(error)).end();
      });
    })
    .on("connect", (request, socket, head) => void this.#tunnel(request, socket, head));

  constructor(isAllowed: (address: string) => boolean) {
    this.#isAllowed = isAllowed;
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, "127.0.0.1").unref(), "listening");
    return this;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  /**
   * Builds a plain HTTP URL for ffmpeg, at which the proxy serves `url`. To tunnel TLS itself, ffmpeg would need its
   * `httpproxy` protocol, which lets a playlist reach any host directly. With `fromMs`, a playlist omits the segments
   * before that position. With `chunkSize`, a file is fetched in ranges of that many bytes.
   */
  buildRelayUrl(url: URL, { fromMs = 0, chunkSize = 0 } = {}): string {
    // ffmpeg checks the extension, and rejects HLS segments that end in .opus, as SoundCloud's do.
    const extension = /\.\w{1,8}$/.exec(url.pathname)?.[0].replace(/^\.opus$/, ".ogg") ?? "";
    const query = fromMs > 0 ? `?from=${fromMs}` : chunkSize > 0 ? `?chunk=${chunkSize}` : "";
    return `${this.url}${this.#relayPath}${Buffer.from(url.href).toString("base64url")}${extension}${query}`;
  }

  /** Downloads a playlist without rewriting it. The address checks still apply. */
  async fetchPlaylist(url: URL, signal: AbortSignal): Promise<string> {
    const { upstream } = await this.#get(url, { "user-agent": "Edgewise" }, signal);
    return readPlaylist(upstream);
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const controller = new AbortController();
    response.on("close", () => controller.abort());
    const url = new URL(request.url ?? "", this.url);
    if (url.origin === this.url) return this.#relay(url, request, response, controller.signal);
    const { method, headers } = request;
    const upstream = await this.#request(url, { method, headers, body: request }, controller.signal);
    await pipeline(upstream, response.writeHead(upstream.statusCode ?? 502, stripHopHeaders(upstream.headers)));
  }

  async #relay(relayUrl: URL, request: IncomingMessage, response: ServerResponse, signal: AbortSignal): Promise<void> {
    if (!relayUrl.pathname.startsWith(this.#relayPath)) throw new BlockedError();
    const [encoded = ""] = relayUrl.pathname.slice(this.#relayPath.length).split(".");
    const target = new URL(Buffer.from(encoded, "base64url").toString());

    const chunkSize = Number(relayUrl.searchParams.get("chunk"));
    const [, openRangeStart] = /^bytes=(\d+)-$/.exec(request.headers.range ?? "") ?? [];
    if (chunkSize > 0 && openRangeStart) {
      const fetchRange: FetchRange = async (range) =>
        (await this.#get(target, { ...request.headers, range }, signal)).upstream;
      const { status, headers, body } = await fetchInChunks(fetchRange, Number(openRangeStart), chunkSize);
      return pipeline(body, response.writeHead(status, stripHopHeaders(headers)));
    }

    const { upstream, url } = await this.#get(target, request.headers, signal);
    if (await isPlaylist(upstream)) {
      const playlist = rewritePlaylist(await readPlaylist(upstream), url, (entry) => this.buildRelayUrl(entry));
      const cut = cutPlaylist(playlist, Number(relayUrl.searchParams.get("from")));
      response.writeHead(200, { "content-type": "application/vnd.apple.mpegurl" }).end(cut?.rest ?? playlist);
    } else {
      await pipeline(upstream, response.writeHead(upstream.statusCode ?? 502, stripHopHeaders(upstream.headers)));
    }
  }

  /** Follows redirects, and returns the URL that answered. */
  async #get(
    url: URL,
    headers: IncomingHttpHeaders,
    signal: AbortSignal,
    hops = 0,
  ): Promise<{ upstream: IncomingMessage; url: URL }> {
    const upstream = await this.#request(url, { headers }, signal);
    if (!upstream.headers.location || !String(upstream.statusCode).startsWith("3")) return { upstream, url };
    upstream.destroy();
    if (hops === MAX_REDIRECTS) throw new Error("Too many redirects");
    return this.#get(new URL(upstream.headers.location, url), headers, signal, hops + 1);
  }

  async #request(
    url: URL,
    { method = "GET", headers, body }: OutgoingRequest,
    signal: AbortSignal,
  ): Promise<IncomingMessage> {
    const options = {
      method,
      headers: stripHopHeaders(headers),
      signal,
      agent: false,
      lookup: await this.#resolveAllowed(url),
    };
    const request = (url.protocol === "https:" ? https : http).request(url, options).on("error", () => {});
    if (body && method !== "GET") body.pipe(request);
    else request.end();
    const [upstream] = await once(request, "response", { signal: AbortSignal.timeout(RESPONSE_TIMEOUT_MS) });
    return upstream;
  }

  async #tunnel(request: IncomingMessage, client: Duplex, head: Buffer): Promise<void> {
    client.on("error", () => {});
    try {
      const url = new URL(`https://${request.url}`);
      const target = connect({
        host: getHost(url),
        port: Number(url.port || 443),
        lookup: await this.#resolveAllowed(url),
      });
      client.on("close", () => target.destroy());
      await once(target, "connect", { signal: AbortSignal.timeout(RESPONSE_TIMEOUT_MS) }).catch((error: unknown) => {
        target.destroy();
        throw error;
      });
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      target.write(head);
      pipeline(client, target, client).catch(() => target.destroy());
    } catch (error) {
      client.end(`HTTP/1.1 ${toHttpStatus(error).join(" ")}\r\n\r\n`);
    }
  }

  /** Throws if the host is blocked. Otherwise returns a resolver for just the addresses that were checked. */
  async #resolveAllowed(url: URL): Promise<LookupFunction> {
    if (!["http:", "https:"].includes(url.protocol)) throw new Error("Not an HTTP or HTTPS URL");
    const addresses = await lookup(getHost(url), { all: true });
    const [first] = addresses;
    if (!first || !addresses.every(({ address }) => this.#isAllowed(address))) throw new BlockedError();
    return (_host, { all }, callback) =>
      all ? callback(null, addresses) : callback(null, first.address, first.family);
  }
}

function getHost({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, "");
}

function toHttpStatus(error: unknown): [status: number, reason: string] {
  return error instanceof BlockedError ? [403, BLOCKED_REASON] : [502, "Bad Gateway"];
}

function stripHopHeaders(headers: IncomingHttpHeaders): IncomingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADER.test(name)));
}
