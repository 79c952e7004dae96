import { type AppContext, minute } from "edgewise";
import { UpstreamError } from "edgewise/http";
import { searchTitles } from "./mediawiki.ts";

const lifetime = 5 * minute;
const maxEntries = 500;

// These live in memory and are shared by all servers: the titles are public, and storage would cost a write per keystroke.
const cache = new Map<string, { readonly titles: string[]; readonly expiresAt: number }>();
const pausedUntil = new Map<string, number>();

/** Autocomplete runs on every keystroke, so it must not use up the requests that the wiki allows for lookups. */
export async function suggestTitles(ctx: AppContext, api: string, input: string): Promise<string[]> {
  const key = `${api} ${input}`;
  const cached = cache.get(key);
  if (cached && cached.expiresAt > Date.now()) return cached.titles;
  if ((pausedUntil.get(api) ?? 0) > Date.now()) return [];

  try {
    const titles = await searchTitles(ctx, api, input);
    setBounded(cache, key, { titles, expiresAt: Date.now() + lifetime });
    return titles;
  } catch (error) {
    if (error instanceof UpstreamError && error.status === 429) setBounded(pausedUntil, api, Date.now() + minute);
    throw error;
  }
}

function setBounded<T>(entries: Map<string, T>, key: string, value: T): void {
  entries.delete(key);
  entries.set(key, value);
  const [oldest = key] = entries.keys();
  if (entries.size > maxEntries) entries.delete(oldest);
}
