import * as z from "zod";
import {
  type AppContext,
  fetchUserUrl,
  findHtmlTags,
  htmlToText,
  parseUserUrl,
  plainLine,
  resolveWebUrl,
  second,
  UpstreamError,
  UserError,
} from "../../framework/index.ts";

/** A lookup makes up to three calls, and a reply has 20 s. */
const callTimeout = 5 * second;
/** Discord drops suggestions that take 3 s. */
const suggestionTimeout = 1.5 * second;

export interface Article {
  readonly title: string;
  readonly summary: string;
  readonly link: string | undefined;
  readonly picture: string | undefined;
}

const refusal = z.object({ error: z.object({ code: z.string() }) });
const siteInfo = z.object({ query: z.object({ general: z.object({ sitename: z.string() }) }) });
const titleList = z.tuple([z.string(), z.array(z.string())], z.unknown());
const parsedPage = z.object({ parse: z.object({ text: z.string() }) });
const page = z.object({
  /** A page that is missing, special or badly named has none. */
  pageid: z.int().optional(),
  title: z.string(),
  fullurl: z.string().optional(),
  extract: z.string().optional(),
  thumbnail: z.object({ source: z.string() }).optional(),
});
const pageList = z.object({ query: z.object({ pages: z.array(page).optional() }).optional() });

/** Finds a wiki's API from the address of any of its pages. */
export async function discoverSite(ctx: AppContext, typed: string): Promise<{ api: string; name: string }> {
  for (const api of await likelyApis(ctx, parseUserUrl(ctx, typed))) {
    try {
      const { query } = await call(ctx, api, siteInfo, { action: "query", meta: "siteinfo" });
      return { api, name: query.general.sitename };
    } catch (error) {
      if (!(error instanceof UpstreamError) || isTransient(error)) throw error;
    }
  }
  throw new UserError("I found no MediaWiki site there. Give the address of one of its articles, or of its api.php.");
}

function isTransient({ problem, status = 0 }: UpstreamError): boolean {
  return problem === "no-answer" || status === 429 || status >= 500;
}

async function likelyApis(ctx: AppContext, url: URL): Promise<string[]> {
  const bare = (address: string | URL): string => String(address).replace(/[?#].*/, "");
  if (url.pathname.endsWith("/api.php")) return [bare(url)];
  const response = await fetchUserUrl(ctx, url.href, { timeout: callTimeout, maxBytes: 5 * 1024 * 1024 });
  const links = await findHtmlTags(response.text(), "link");
  const named = resolveWebUrl(links.find(({ rel }) => rel === "EditURI")?.href, response.url);
  // Some hosts keep bots off their pages, but not off their API.
  return named ? [bare(named)] : ["/w/api.php", "/api.php"].map((path) => new URL(path, response.url).href);
}

export async function searchTitles(ctx: AppContext, api: string, typed: string): Promise<string[]> {
  const [, titles] = await call(ctx, api, titleList, { action: "opensearch", search: typed }, suggestionTimeout);
  return titles;
}

/** The page of that title, or else the best match of a search. */
export async function findArticle(ctx: AppContext, api: string, query: string): Promise<Article | undefined> {
  async function firstOf(selection: Record<string, string>): Promise<z.output<typeof page> | undefined> {
    const details = { prop: "extracts|pageimages|info", exintro: "1", explaintext: "1", inprop: "url" };
    const picture = { piprop: "thumbnail", pithumbsize: "640", pilicense: "any" };
    const answer = await call(ctx, api, pageList, {
      action: "query",
      redirects: "1",
      ...details,
      ...picture,
      ...selection,
    });
    return answer.query?.pages?.find(({ pageid }) => pageid);
  }
  // The API reads `|` as a separator of titles.
  const words = readTitle(query).replaceAll("|", " ");
  const found =
    (await firstOf({ titles: words })) ?? (await firstOf({ generator: "search", gsrsearch: words, gsrlimit: "1" }));
  if (!found) return undefined;

  const { title, fullurl, extract, thumbnail } = found;
  const lead = extract ? { summary: tidyFormulas(extract), picture: undefined } : await leadOf(ctx, api, title);
  return {
    title,
    summary: lead.summary,
    link: resolveWebUrl(fullurl, api),
    picture: resolveWebUrl(thumbnail?.source, api) ?? lead.picture,
  };
}

/** People also paste an article's URL, or write it as a [[wiki link]]. */
function readTitle(query: string): string {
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
async function leadOf(ctx: AppContext, api: string, title: string): Promise<Pick<Article, "summary" | "picture">> {
  const { parse } = await call(ctx, api, parsedPage, { action: "parse", page: title, prop: "text", section: "0" });
  const picture = (await findHtmlTags(parse.text, "img")).find(({ width }) => Number(width) >= 100);
  return {
    summary: await htmlToText(parse.text, ["table", "aside", "figure", "sup", "ol"]),
    picture: resolveWebUrl(picture?.["data-src"] ?? picture?.src, api),
  };
}

async function call<T>(
  ctx: AppContext,
  api: string,
  schema: z.ZodType<T>,
  parameters: Record<string, string>,
  timeout = callTimeout,
): Promise<T> {
  const query = new URLSearchParams({ ...parameters, format: "json", formatversion: "2" });
  const response = (await fetchUserUrl(ctx, `${api}?${query}`, { timeout })).expectSuccess();
  // The API refuses with HTTP 200.
  const refused = refusal.safeParse(response.json(z.unknown())).data;
  if (!refused) return response.json(schema);
  throw new UserError("The wiki refused my request ({code}). It may be private, or busy.", {
    code: plainLine(refused.error.code.slice(0, 50)),
  });
}
