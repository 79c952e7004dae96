import type * as z from "zod";
import { countedFetch } from "../call-budget.ts";
import { withTimeout } from "../timeout.ts";
import { anonymousUserAgent } from "./user-agent.ts";

const defaultTimeoutMs = 10_000;
const defaultMaxBytes = 2 * 1024 * 1024;

/** A failed call to an external service. The message omits the URL and the response, which may contain secrets. */
export class UpstreamError extends Error {
  override readonly name = "UpstreamError";
  readonly service: string;
  readonly problem: "no-answer" | "too-large" | "bad-status" | "bad-content";
  readonly status: number | undefined;

  constructor(service: string, problem: UpstreamError["problem"], status?: number) {
    super(`${service}: ${problem}${status === undefined ? "" : ` (HTTP ${status})`}`);
    this.service = service;
    this.problem = problem;
    this.status = status;
  }

  /** An outage, a timeout or a rate limit, so the same request may well work later. */
  get isTransient(): boolean {
    const { problem, status = 0 } = this;
    return problem === "no-answer" || (problem === "bad-status" && (status === 408 || status === 429 || status >= 500));
  }
}

export interface ExternalRequest {
  /** What users should call it, such as "Finnhub". */
  readonly service: string;
  readonly method?: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string;
  /** Without `no-store`, Cloudflare may answer from its cache, even for a site that is hosted elsewhere. */
  readonly cache?: "no-store";
  /** In milliseconds, including the time to read the body. */
  readonly timeout?: number;
  readonly maxBytes?: number;
}

/** A response of any status, with its body already read. */
export class ExternalResponse {
  readonly service: string;
  readonly url: string;
  readonly status: number;
  readonly headers: Headers;
  readonly bytes: Uint8Array<ArrayBuffer>;

  constructor(service: string, url: string, { status, headers }: Response, bytes: Uint8Array<ArrayBuffer>) {
    this.service = service;
    this.url = url;
    this.status = status;
    this.headers = headers;
    this.bytes = bytes;
  }

  /** Returns the response if its status is 2xx, and otherwise throws an `UpstreamError`. */
  expectSuccess(): this {
    if (this.status < 200 || this.status > 299) throw new UpstreamError(this.service, "bad-status", this.status);
    return this;
  }

  text(): string {
    return new TextDecoder().decode(this.bytes);
  }

  json<T>(schema: z.ZodType<T>): T {
    try {
      return schema.parse(JSON.parse(this.text()));
    } catch {
      throw new UpstreamError(this.service, "bad-content", this.status);
    }
  }
}

/**
 * Fetches a URL that the operator chose, with time and size limits. It follows no redirect, which would send
 * the request's key to another host. For a URL that a user entered, use `fetchUserUrl`.
 */
export function fetchExternal(url: string | URL, request: ExternalRequest): Promise<ExternalResponse> {
  const { service, timeout = defaultTimeoutMs, maxBytes = defaultMaxBytes, ...init } = request;
  return withTimeout(timeout, async (signal) => {
    try {
      const headers = { "User-Agent": anonymousUserAgent, ...init.headers };
      const response = await countedFetch(url, { ...init, headers, signal, redirect: "manual" });
      return new ExternalResponse(service, String(url), response, await readBody(service, response, maxBytes));
    } catch (error) {
      throw error instanceof UpstreamError ? error : new UpstreamError(service, "no-answer");
    }
  });
}

/** Stops at the limit, and does not trust Content-Length, which counts compressed bytes. */
async function readBody(service: string, { body }: Response, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.byteLength;
    if (size > maxBytes) throw new UpstreamError(service, "too-large");
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
