import { type AppContext, UserError } from "edgewise";
import { isTransient } from "edgewise/errors";
import { buildUserAgent, type ExternalResponse, fetchExternal, fetchUserUrl } from "edgewise/http";
import { findHtmlTags, resolveWebUrl } from "edgewise/text";
import type { Listing } from "./item.ts";
import type { Source } from "./schema.ts";
import { releaseSources } from "./sources.ts";
import { feedVariables } from "./variables.ts";

const maxBytes = 5 * 1024 * 1024;
const maxRedirects = 2;
const accept = "application/rss+xml, application/atom+xml, application/feed+json, application/xml;q=0.9, */*;q=0.8";

/** Request headers that let a source answer "not modified". */
export type ConditionalHeaders = Readonly<Record<string, string>>;

export function buildConditionalHeaders({ headers }: ExternalResponse): ConditionalHeaders {
  const [tag, modified] = [headers.get("ETag"), headers.get("Last-Modified")];
  return { ...(tag && { "If-None-Match": tag }), ...(modified && { "If-Modified-Since": modified }) };
}

export async function fetchSource(
  ctx: AppContext,
  source: Source,
  headers: ConditionalHeaders = {},
): Promise<ExternalResponse> {
  if (source.kind === "feed") {
    return fetchUserUrl(ctx, source.target, { headers: { ...headers, Accept: accept }, maxBytes });
  }
  const { service, buildUrl } = releaseSources[source.kind];
  let url = new URL(buildUrl(feedVariables.read(ctx.config), source.target));
  const identified = { ...headers, "User-Agent": await buildUserAgent(ctx) };
  // Repositories and pages get renamed. Only redirects within the configured origin are followed.
  for (let redirects = 0; ; redirects++) {
    const response = await fetchExternal(url, { service, headers: identified, maxBytes, cache: "no-store" });
    const location = response.headers.get("Location");
    const next = location ? URL.parse(location, url.href) : null;
    if (next?.origin !== url.origin || redirects === maxRedirects) return response;
    url = next;
  }
}

export async function parseListing({ kind, target }: Source, response: ExternalResponse): Promise<Listing> {
  if (response.status === 404 || response.status === 410) {
    throw new UserError(
      "I couldn't find anything there (HTTP {status}). Check that the URL or name is correct and that the page is public.",
      { status: response.status },
    );
  }
  response.expectSuccess();
  if (kind === "feed") return (await import("./parse.ts")).readFeed(response);
  const { releaseParsers } = await import("./releases.ts");
  try {
    return await releaseParsers[kind](response, target);
  } catch (error) {
    if (isTransient(error)) throw error;
    throw new UserError(
      "{service} sent data in a format I don't recognize. Ask whoever hosts this bot to install the latest version.",
      {
        service: response.service,
      },
    );
  }
}

/** Finds the feed that a web page links to, because people often paste the site's URL instead. */
export async function findFeedLink(page: ExternalResponse): Promise<string | undefined> {
  const html = page.text();
  const firstTag = /<(!doctype html|html|head|rss|feed|rdf)\b/i.exec(html)?.[1] ?? "";
  if (!/html|head/i.test(firstTag) || html.trimStart().startsWith("{")) return undefined;
  const [links, [base]] = await Promise.all([findHtmlTags(html, "link"), findHtmlTags(html, "base")]);
  const feed = links.find(
    ({ rel = "", type = "" }) => /\balternate\b/i.test(rel) && /(rss|atom|rdf|feed)\+(xml|json)/i.test(type),
  );
  return resolveWebUrl(feed?.href, resolveWebUrl(base?.href, page.url) ?? page.url);
}
