import Big from "big.js";
import { localValue, minute, second, UserError } from "edgewise";
import { type ExternalResponse, fetchExternal, type SharedContext } from "edgewise/http";
import * as z from "zod";
import { decimals } from "./order.ts";
import { stockVariables } from "./variables.ts";

/** Prices are decimal strings. */
export interface Quote {
  readonly price: string;
  readonly previousClose: string;
  readonly fetchedAt: number;
}

export interface Listing {
  readonly symbol: string;
  readonly description: string;
}

/**
 * The API key allows 60 calls a minute and 30 a second. Less urgent calls get lower limits, to leave room for trades.
 */
export const rateLimits = {
  trade: { perMinute: 60, perSecond: 30 },
  valuation: { perMinute: 45, perSecond: 25 },
  search: { perMinute: 20, perSecond: 10 },
} as const;

export type Purpose = keyof typeof rateLimits;

const timeout = 4 * second;
/** Milliseconds added to each wait, in case Finnhub's clock differs from ours. */
export const clockMargin = 250;

const recentCalls = localValue<number[]>("stocks.finnhub-calls", { lifetime: 2 * minute });
const pausedUntil = localValue<number>("stocks.finnhub-pause", { lifetime: minute });

/** Returns the milliseconds until the next call is allowed, or 0 or less if it is allowed now. */
export function getWaitTime(ctx: SharedContext, purpose: Purpose): number {
  const { perMinute, perSecond } = rateLimits[purpose];
  const times = recentCalls.get(ctx) ?? [];
  const freeAt = Math.max((times.at(-perMinute) ?? 0) + minute, (times.at(-perSecond) ?? 0) + second) + clockMargin;
  return Math.max(freeAt, pausedUntil.get(ctx) ?? 0) - Date.now();
}

function rateLimitError(wait: number): UserError {
  return new UserError("I've reached the limit for price lookups. Try again in {wait}.", { wait: { duration: wait } });
}

/**
 * Finnhub counts a call at some point while it is in flight. Record its start time, then replace that with its end
 * time.
 */
async function trackCall<T>(ctx: SharedContext, request: Promise<T>): Promise<T> {
  const record = (earlier: readonly number[]): void =>
    recentCalls.set(ctx, [...earlier, Date.now()].slice(-rateLimits.trade.perMinute));
  const startedAt = Date.now();
  record(recentCalls.get(ctx) ?? []);
  try {
    return await request;
  } finally {
    const times = recentCalls.get(ctx) ?? [];
    const own = times.findIndex((time) => time >= startedAt);
    record(times.filter((_time, index) => index !== own));
  }
}

async function callFinnhub(ctx: SharedContext, purpose: Purpose, path: string): Promise<ExternalResponse> {
  const wait = getWaitTime(ctx, purpose);
  if (wait > 0) throw rateLimitError(wait);

  const { FINNHUB_API_BASE: base, FINNHUB_API_KEY: key = "" } = stockVariables.read(ctx.config);
  const headers = { "X-Finnhub-Token": key };
  const response = await trackCall(ctx, fetchExternal(`${base}${path}`, { service: "Finnhub", headers, timeout }));
  if (response.status !== 429) return response;
  ctx.log.warn("Finnhub is rate limiting the API key. Check whether another program is using it");
  pausedUntil.set(ctx, Date.now() + minute);
  throw rateLimitError(minute);
}

const price = z
  .number()
  .nonnegative()
  .nullable()
  .transform((value) => new Big(value ?? 0).round(decimals));
const quoteSchema = z.object({ c: price, pc: price });

/** Returns `undefined` for a price of zero, which Finnhub sends for unknown symbols and occasionally for real ones. */
export async function fetchQuote(ctx: SharedContext, purpose: Purpose, symbol: string): Promise<Quote | undefined> {
  const response = await callFinnhub(ctx, purpose, `/quote?${new URLSearchParams({ symbol })}`);
  if (response.status === 403) {
    throw new UserError("`{symbol}` isn't covered by this bot's Finnhub plan. Try a stock that's listed in the US.", {
      symbol,
    });
  }
  const { c, pc } = response.expectSuccess().json(quoteSchema);
  return c.eq(0) ? undefined : { price: c.toFixed(), previousClose: pc.toFixed(), fetchedAt: Date.now() };
}

const searchSchema = z.object({ result: z.array(z.object({ symbol: z.string(), description: z.string() })) });

export async function fetchListings(ctx: SharedContext, q: string): Promise<Listing[]> {
  const response = await callFinnhub(ctx, "search", `/search?${new URLSearchParams({ q, exchange: "US" })}`);
  return response.expectSuccess().json(searchSchema).result;
}
