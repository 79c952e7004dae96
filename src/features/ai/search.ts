import { second } from "edgewise";
import { fetchExternal, UpstreamError } from "edgewise/http";
import * as z from "zod";
import type { Setup } from "./setup.ts";
import { sanitize } from "./text/sanitize.ts";

const maxResults = 10;
const maxUrlLength = 500;
const limits = { title: 150, snippet: 400 };

export interface SearchResult {
  readonly title: string;
  readonly url: string;
  readonly snippet: string;
}

/** `failures` is empty unless every back end failed. */
export interface Search {
  readonly results: readonly SearchResult[];
  readonly failures: readonly string[];
}

type Options = Setup["search"];
/** Returns the results, or the reason why the search failed. */
type Backend = (query: string, options: Options) => Promise<SearchResult[] | string>;

const backends: Record<Options["backends"][number], Backend> = { brave, searxng, duckduckgo };

export function listBackends(options: Options): Options["backends"] {
  const isSetUp = { brave: options.brave, searxng: options.searxng_url, duckduckgo: true };
  return options.backends.filter((name) => isSetUp[name]);
}

/** Returns the results of the first back end that finds anything. Failures never include a URL or the query. */
export async function search(query: string, options: Options): Promise<Search> {
  const names = listBackends(options);
  const failures: string[] = [];
  for (const name of names) {
    const found = await backends[name](query, options).catch((error: unknown) => {
      if (error instanceof UpstreamError) return error.message;
      throw error;
    });
    const results = typeof found === "string" ? [] : cleanResults(found);
    if (results.length > 0) return { results, failures: [] };
    if (typeof found === "string") failures.push(found);
  }
  return { results: [], failures: failures.length === names.length ? failures : [] };
}

function cleanResults(results: readonly SearchResult[]): SearchResult[] {
  const line = (text: string, max: number): string => sanitize(text.replace(/\s+/g, " "), max);
  return results
    .flatMap(({ title, url, snippet }) => {
      const { href = "", protocol = "" } = URL.parse(url) ?? {};
      if (!/^https?:$/.test(protocol) || href.length > maxUrlLength || title.trim() === "") return [];
      return { title: line(title, limits.title), url: href, snippet: line(snippet, limits.snippet) };
    })
    .slice(0, maxResults);
}

const optionalText = z.string().catch("");
const braveResponse = z.object({
  // It is left out when nothing was found.
  web: z
    .object({ results: z.array(z.object({ title: optionalText, url: optionalText, description: optionalText })) })
    .optional(),
});
/** Brave refuses a longer query. */
const braveLimits = { words: 50, characters: 400 };

async function brave(query: string, { brave: account, timeout_secs }: Options): Promise<SearchResult[]> {
  if (!account) return [];
  const q = query.split(/\s+/, braveLimits.words).join(" ").slice(0, braveLimits.characters);
  const parameters = new URLSearchParams({ q, count: String(maxResults), text_decorations: "false" });
  const response = await fetchExternal(`${account.base}/web/search?${parameters}`, {
    service: "Brave Search",
    timeout: timeout_secs * second,
    headers: { Accept: "application/json", "X-Subscription-Token": account.key },
  });
  const { web } = response.expectSuccess().json(braveResponse);
  return (web?.results ?? []).map(({ title, url, description }) => ({ title, url, snippet: description }));
}

const searxngResponse = z.object({
  results: z.array(z.object({ title: optionalText, url: optionalText, content: optionalText })),
  unresponsive_engines: z.array(z.unknown()).default([]),
});

async function searxng(q: string, { searxng_url = "", timeout_secs }: Options): Promise<SearchResult[] | string> {
  const url = new URL(searxng_url);
  const login = url.username && `${decodeURIComponent(url.username)}:${decodeURIComponent(url.password)}`;
  Object.assign(url, { username: "", password: "", search: new URLSearchParams({ q, format: "json" }).toString() });
  url.pathname = url.pathname.replace(/(\/search)?\/*$/, "/search");
  const response = await fetchExternal(url, {
    service: "SearXNG",
    timeout: timeout_secs * second,
    headers: login ? { Authorization: `Basic ${btoa(login)}` } : {},
  });
  if (response.status === 403) return "SearXNG: HTTP 403, so its JSON output may be disabled";
  const { results, unresponsive_engines } = response.expectSuccess().json(searxngResponse);
  if (results.length === 0 && unresponsive_engines.length > 0) return "SearXNG: its engines did not respond";
  return results.map(({ title, url, content }) => ({ title, url, snippet: content }));
}

async function duckduckgo(q: string, { duckduckgo_url, timeout_secs }: Options): Promise<SearchResult[] | string> {
  const response = await fetchExternal(duckduckgo_url, {
    service: "DuckDuckGo",
    method: "POST",
    headers: { "User-Agent": "Mozilla/5.0", "Content-Type": "application/x-www-form-urlencoded" },
    body: new URLSearchParams({ q }).toString(),
    timeout: timeout_secs * second,
  });
  const page = response.expectSuccess().text();
  const results = await parseResultsPage(page);
  const isChallenge = results.length === 0 && (response.status === 202 || /anomaly-modal|anomaly\.js/.test(page));
  return isChallenge ? "DuckDuckGo: blocked by a bot challenge" : results;
}

async function parseResultsPage(page: string): Promise<SearchResult[]> {
  const { Parser } = await import("htmlparser2");
  const results: Record<keyof SearchResult, string>[] = [];
  let reading: { field: "title" | "snippet"; until: string } | undefined;
  new Parser({
    onopentag(tag, { class: classes = "", href = "" }) {
      const field = (["title", "snippet"] as const).find((key) => classes.split(/\s+/).includes(resultClasses[key]));
      if (field === "title") results.push({ title: "", url: resolveRedirect(href), snippet: "" });
      if (field) reading = { field, until: tag };
    },
    ontext(text) {
      const result = results.at(-1);
      if (result && reading) result[reading.field] += text;
    },
    onclosetag(tag) {
      if (tag === reading?.until) reading = undefined;
    },
  }).end(page);
  return results;
}

const resultClasses = { title: "result__a", snippet: "result__snippet" };

/** Unwraps DuckDuckGo's redirects. A link that still leads to DuckDuckGo is an advertisement, and becomes empty. */
function resolveRedirect(href: string): string {
  const link = URL.parse(href, "https://duckduckgo.com");
  if (!link || !/(^|\.)duckduckgo\.com$/.test(link.hostname)) return href;
  const target = link.searchParams.get("uddg");
  return target === null ? "" : resolveRedirect(target);
}
