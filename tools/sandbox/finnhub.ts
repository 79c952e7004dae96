import { serve } from "./listen.ts";
import type { Upstream, UpstreamContext } from "./upstreams.ts";

interface Stock {
  price: number;
  previousClose?: number;
  description?: string;
}

export interface Finnhub extends Upstream {
  /** The calls since the last `heal`, such as `quote AAPL` or `search APPLE`. */
  calls: string[];
  /** The calls that were over the rate limit. */
  refused: string[];
  list(symbol: string, stock: Stock): void;
  /** Answers every call with this status, until `heal`. */
  fail(status: number): void;
}

const KEY = "sandbox-finnhub-key";
const MAX_QUERY_LENGTH = 20;
const MADE_UP: Record<string, Stock> = {
  AAPL: { description: "APPLE INC", price: 187.33, previousClose: 184.9 },
  AMZN: { description: "AMAZON.COM INC", price: 142.07, previousClose: 143.55 },
  "BRK.B": { description: "BERKSHIRE HATHAWAY INC-CL B", price: 408.6, previousClose: 407.12 },
  KO: { description: "COCA-COLA CO/THE", price: 61.245, previousClose: 61.4 },
  MSFT: { description: "MICROSOFT CORP", price: 402.18, previousClose: 398.02 },
  NVDA: { description: "NVIDIA CORP", price: 96.41, previousClose: 99.87 },
  TSLA: { description: "TESLA INC", price: 231.5, previousClose: 224.76 },
};

/** A mock of Finnhub, with made-up quotes and the rate limits of its free plan. */
export async function startFinnhub({ now: getTime }: UpstreamContext): Promise<Finnhub> {
  const stocks = new Map(Object.entries(structuredClone(MADE_UP)));
  const [calls, refused]: [string[], string[]] = [[], []];
  let times: number[] = [];
  let failure: number | undefined;

  function isOverLimit(): boolean {
    const now = getTime();
    times = [...times.filter((time) => time > now - 60_000), now];
    return times.length > 60 || times.filter((time) => time > now - 1000).length > 30;
  }

  function quote(symbol: string): [number, object] {
    if (/\.(TO|L|DE|PA|HK|T)$/.test(symbol)) return [403, { error: "You don't have access to this resource." }];
    const { price: c = 0, previousClose: pc = c } = stocks.get(symbol) ?? {};
    if (c === 0) return [200, { c, d: null, dp: null, h: 0, l: 0, o: 0, pc: 0, t: 0 }];
    const [h, l, t] = [Math.max(c, pc), Math.min(c, pc), Math.floor(getTime() / 1000)];
    return [200, { c, d: c - pc, dp: (100 * (c - pc)) / pc, h, l, o: pc, pc, t }];
  }

  function search(query: string): [number, object] {
    if (query === "" || query.length > MAX_QUERY_LENGTH) return [422, { error: "Wrong query." }];
    const result = [...stocks]
      .map(([symbol, { description = "" }]) => ({ description, displaySymbol: symbol, symbol, type: "Common Stock" }))
      .filter(({ symbol, description }) => `${symbol} ${description}`.includes(query.toUpperCase()));
    return [200, { count: result.length, result }];
  }

  function answer({ pathname, searchParams }: URL, key: unknown): [number, object] {
    if (key !== KEY) return [401, { error: "Invalid API key" }];
    const [, endpoint] = /^\/api\/v1\/(quote|search)$/.exec(pathname) ?? [];
    if (!endpoint) return [404, { error: "Not found" }];
    const subject = searchParams.get(endpoint === "quote" ? "symbol" : "q") ?? "";
    calls.push(`${endpoint} ${subject}`);
    if (failure) return [failure, { error: "An injected fault" }];
    if (!isOverLimit()) return endpoint === "quote" ? quote(subject) : search(subject);
    refused.push(`${endpoint} ${subject}`);
    return [429, { error: "API limit reached. Please try again later." }];
  }

  function move(): void {
    for (const stock of stocks.values()) stock.price = Math.round(stock.price * (90 + 20 * Math.random())) / 100;
  }

  const { url, close } = await serve((request) => {
    const [status, body] = answer(new URL(request.url), request.headers.get("x-finnhub-token"));
    return Response.json(body, { status });
  });
  return {
    label: "Finnhub",
    variables: { FINNHUB_API_BASE: `${url}/api/v1`, FINNHUB_API_KEY: KEY },
    panel: {
      description: "Made-up stock prices. The bot caches each price for a minute.",
      actions: { "Move the market": move },
      items: () => [
        { title: "Prices", text: [...stocks].map(([symbol, { price }]) => `${symbol} $${price}`).join(", ") },
      ],
    },
    calls,
    refused,
    list: (symbol, stock) => void stocks.set(symbol, stock),
    fail(status): void {
      failure = status;
    },
    heal(): void {
      failure = undefined;
      for (const record of [calls, refused, times]) record.length = 0;
    },
    close,
  };
}
