import { createHash } from "node:crypto";
import type { Bucket, Route } from "./route.ts";

const GLOBAL: Bucket = { limit: 50, seconds: 1 };

/** A response before it is sent. A string body goes out as HTML. */
export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

export class RateLimits {
  readonly #windows = new Map<string, { used: number; resetAt: number }>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** Counts a call. Returns the headers for its response, with a 429 status if it exceeds the limit. */
  take(route: Route, params: Record<string, string>): Answer {
    if (!route.anonymous) {
      const { remaining, wait } = this.#count("global", GLOBAL);
      if (remaining < 0) return tooMany(wait, { "x-ratelimit-global": "true", "x-ratelimit-scope": "global" });
    }
    const hash = createHash("sha1").update(`${route.method} ${route.path}`).digest("hex").slice(0, 32);
    const { remaining, wait } = this.#count(`${hash} ${params.guild ?? params.channel ?? params.token}`, route.bucket);
    const headers = {
      ...bucketHeaders(route.bucket.limit, Math.max(0, remaining), wait, this.#now()),
      "x-ratelimit-bucket": hash,
    };
    return remaining < 0 ? tooMany(wait, { ...headers, "x-ratelimit-scope": "user" }) : { status: 200, headers };
  }

  /** Refills every bucket. */
  reset(): void {
    this.#windows.clear();
  }

  #count(key: string, { limit, seconds }: Bucket): { remaining: number; wait: number } {
    const now = this.#now();
    const open = this.#windows.get(key);
    const window = open && open.resetAt > now ? open : { used: 0, resetAt: now + seconds * 1000 };
    this.#windows.set(key, window);
    return { remaining: limit - ++window.used, wait: (window.resetAt - now) / 1000 };
  }
}

export function bucketHeaders(limit: number, remaining: number, wait: number, now: number): Record<string, string> {
  return {
    "x-ratelimit-limit": String(limit),
    "x-ratelimit-remaining": String(remaining),
    "x-ratelimit-reset": (now / 1000 + wait).toFixed(3),
    "x-ratelimit-reset-after": wait.toFixed(3),
  };
}

export function tooMany(wait: number, headers: Record<string, string>): Answer {
  return {
    status: 429,
    body: { message: "You are being rate limited.", retry_after: wait, global: "x-ratelimit-global" in headers },
    headers: { ...headers, "retry-after": String(Math.ceil(wait)) },
  };
}
