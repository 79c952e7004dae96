import { type AppContext, plainLine, second, UserError } from "edgewise";
import { isTransient } from "edgewise/errors";
import { fetchUserUrl, parseUserUrl, UpstreamError } from "edgewise/http";
import { findHtmlTags, htmlToText, resolveWebUrl } from "edgewise/text";
import * as z from "zod";

/** A lookup makes up to three calls, and a reply has 20 s. */
const callTimeout = 5 * second;
/** Discord drops suggestions that take 3 s. */
const suggestionTimeout = 1.5 * second;

export interface Article {
  readonly title: string;
  readonly summary: string;
  readonly link: string | undefined;
  readonly image: string | undefined;
}

const errorResponse = z.object({ error: z.object({ code: z.string() }) });
const siteInfo = z.object({ query: z.object({ general: z.object({ sitename: z.string() }) }) });
const titleList = z.tuple([z.string(), z.array(z.string())], z.unknown());
const parsedPage = z.object({ parse: z.object({ text: z.string() }) });
const page = z.object({
  /** Absent for a missing page, a special page or an invalid title. */
  pageid: z.int().optional(),
  title: z.string(),
  fullurl: z.string().optional(),
  extract: z.string().optional(),
  thumbnail: z.object({ source: z.string() }).optional(),
});
const pageList = z.object({ query: z.object({ pages: z.array(page).optional() }).optional() });

/** Finds a wiki's API from the URL of any of its pages. */
export async function discoverSite(ctx: AppContext, input: string): Promise<{ api: string; name: string }> {
  for (const api of await findApiCandidates(ctx, parseUserUrl(ctx, input))) {
    try {
      const { query } = await callApi(ctx, api, siteInfo, { action: "query", meta: "siteinfo" });
      return { api, name: query.general.sitename };
    } catch (error) {
      if (!(error instanceof UpstreamError) || isTransient(error)) throw error;
    }
  }
  throw new UserError(
    "I couldn't find a MediaWiki site at that URL. Enter the URL of one of its articles, or of its api.php.",
  );
}

async function findApiCandidates(ctx: AppContext, url: URL): Promise<string[]> {
  const stripQuery = (link: string | URL): string => String(link).replace(/[?#].*/, "");
  if (url.pathname.endsWith("/api.php")) return [stripQuery(url)];
  const response = await fetchUserUrl(ctx, url.href, { timeout: callTimeout, maxBytes: 5 * 1024 * 1024 });
  const links = await findHtmlTags(response.text(), "link");
  const named = resolveWebUrl(links.find(({ rel }) => rel === "EditURI")?.href, response.url);
  // Some hosts block bots from their pages but not from their API, so try the usual paths.
  return named ? [stripQuery(named)] : ["/w/api.php", "/api.php"].map((path) => new URL(path, response.url).href);
}

export async function searchTitles(ctx: AppContext, api: string, input: string): Promise<string[]> {
  const [, titles] = await callApi(ctx, api, titleList, { action: "opensearch", search: input }, suggestionTimeout);
  return titles;
}

/** The page with that title, or else the best search result. */
export async function findArticle(ctx: AppContext, api: string, query: string): Promise<Article | undefined> {
  async function fetchFirstPage(selection: Record<string, string>): Promise<z.output<typeof page> | undefined> {
    const details = { prop: "extracts|pageimages|info", exintro: "1", explaintext: "1", inprop: "url" };
    const imageOptions = { piprop: "thumbnail", pithumbsize: "640", pilicense: "any" };
    const result = await callApi(ctx, api, pageList, {
      action: "query",
      redirects: "1",
      ...details,
      ...imageOptions,
      ...selection,
    });
    return result.query?.pages?.find(({ pageid }) => pageid);
  }
  // The API reads `|` as a separator of titles.
  const words = parseTitle(query).replaceAll("|", " ");
  const found =
    (await fetchFirstPage({ titles: words })) ??
    (await fetchFirstPage({ generator: "search", gsrsearch: words, gsrlimit: "1" }));
  if (!found) return undefined;

  const { title, fullurl, extract, thumbnail } = found;
  const lead = extract ? { summary: tidyFormulas(extract), image: undefined } : await fetchLead(ctx, api, title);
  return {
    title,
    summary: lead.summary,
    link: resolveWebUrl(fullurl, api),
    image: resolveWebUrl(thumbnail?.source, api) ?? lead.image,
  };
}

/** People also paste an article's URL, or write it as a [[wiki link]]. */
function parseTitle(query: string): string {
  const url = /^<?https?:/i.test(query) ? URL.parse(query.replace(/^<|>$/g, "")) : null;
  if (!url) return /^\[\[([^|\]]+).*\]\]$/.exec(query)?.[1] ?? query;
  const path = url.pathname.replace(/^.*?\/(?:wiki|w|title|index\.php)\/|^\//, "");
  // Unlike decodeURIComponent, this accepts a stray percent sign.
  const decoded = new URLSearchParams(`title=${path.replace(/[+&]/g, encodeURIComponent)}`).get("title");
  return (url.searchParams.get("title") ?? decoded ?? "").replaceAll("_", " ");
}

/** TextExtracts writes a formula as one indented symbol per line, followed by its TeX source. */
function tidyFormulas(extract: string): string {
  return extract.replace(/\{\\(?:display|text)style.*/g, "").replace(/\s+/g, (gap) => (/\n /.test(gap) ? " " : gap));
}

/** For wikis without the TextExtracts and PageImages extensions. */
async function fetchLead(ctx: AppContext, api: string, title: string): Promise<Pick<Article, "summary" | "image">> {
  const { parse } = await callApi(ctx, api, parsedPage, { action: "parse", page: title, prop: "text", section: "0" });
  const image = (await findHtmlTags(parse.text, "img")).find(({ width }) => Number(width) >= 100);
  return {
    summary: await htmlToText(parse.text, ["table", "aside", "figure", "sup", "ol"]),
    image: resolveWebUrl(image?.["data-src"] ?? image?.src, api),
  };
}

async function callApi<T>(
  ctx: AppContext,
  api: string,
  schema: z.ZodType<T>,
  parameters: Record<string, string>,
  timeout = callTimeout,
): Promise<T> {
  const query = new URLSearchParams({ ...parameters, format: "json", formatversion: "2" });
  const response = (await fetchUserUrl(ctx, `${api}?${query}`, { timeout })).expectSuccess();
  // The API reports errors with HTTP 200.
  const refused = errorResponse.safeParse(response.json(z.unknown())).data;
  if (!refused) return response.json(schema);
  throw new UserError("The wiki rejected my request ({code}). It may be private or busy.", {
    code: plainLine(refused.error.code.slice(0, 50)),
  });
}
