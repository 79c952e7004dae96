import { json } from "./formats.ts";
import type { Page, WebServer } from "./server.ts";

export interface Wiki {
  name: string;
  /** Lead paragraphs, by title. */
  articles: Record<string, string>;
  picture: string;
  /** It lacks TextExtracts and PageImages, as many game wikis do. */
  isBare?: boolean;
}

/** Serves a MediaWiki site under a path, and returns the address of its front page. */
export function serveWiki({ serve, now }: WebServer, path: string, wiki: Wiki): string {
  const isAllowed = rateLimiter(now);
  const api = serve(`${path}/w/api.php`, (url, headers) =>
    isAllowed(headers["user-agent"] ?? "") ? answer(wiki, url) : { status: 429, headers: { "Retry-After": "60" } },
  );
  const link = `<link rel="EditURI" type="application/rsd+xml" href="${api.replace("http:", "")}?action=rsd">`;
  return serve(path, { body: `<!DOCTYPE html><html><head>${link}</head></html>` });
}

/** Like Wikimedia, it allows 200 requests a minute with a URL or email address in the User-Agent, and 10 without. */
function rateLimiter(now: () => number): (userAgent: string) => boolean {
  const requests = new Map<string, number[]>();
  return (userAgent) => {
    const recent = (requests.get(userAgent) ?? []).filter((time) => time > now() - 60_000 && time <= now());
    const limit = /https?:\/\/\S|\S@\S/.test(userAgent) ? 200 : 10;
    if (recent.length >= limit) return false;
    requests.set(userAgent, [...recent, now()]);
    return true;
  };
}

function answer(wiki: Wiki, url: URL): Page {
  const asked = Object.fromEntries(url.searchParams);
  if (asked.format !== "json" || asked.formatversion !== "2") return { body: "<!DOCTYPE html>MediaWiki API result" };
  const titles = Object.keys(wiki.articles);

  if (asked.action === "opensearch") {
    const found = titles.filter((title) => title.toLowerCase().startsWith(String(asked.search).toLowerCase()));
    return json([asked.search, found, found.map(() => ""), found.map((title) => buildArticleUrl(url, title))]);
  }
  if (asked.action === "parse") {
    const lead = wiki.articles[String(asked.page)];
    if (lead === undefined) return json({ error: { code: "missingtitle" } });
    const infobox = `<table><tr><td><img src="${wiki.picture}" width="250">Facts</td></tr></table>`;
    return json({ parse: { text: `<div class="mw-parser-output">${infobox}<p>${lead}<sup>[1]</sup></p></div>` } });
  }
  if (asked.action !== "query") return json({ error: { code: "badvalue" } });
  if (asked.meta === "siteinfo") return json({ query: { general: { sitename: wiki.name } } });

  const words = String(asked.gsrsearch).toLowerCase();
  const chosen =
    asked.generator === "search"
      ? titles.filter((title) => `${title} ${wiki.articles[title]}`.toLowerCase().includes(words))
      : String(asked.titles)
          .replace(/^./, (first) => first.toUpperCase())
          .split("|");
  const pages = chosen.map((title) => {
    if (!titles.includes(title)) return { title, missing: true, fullurl: buildArticleUrl(url, title) };
    const extras = { extract: wiki.articles[title], thumbnail: { source: wiki.picture } };
    return {
      pageid: titles.indexOf(title) + 1,
      title,
      fullurl: buildArticleUrl(url, title),
      ...(!wiki.isBare && extras),
    };
  });
  return json({ batchcomplete: true, ...(pages.length > 0 && { query: { pages } }) });
}

function buildArticleUrl(api: URL, title: string): string {
  return new URL(`../wiki/${encodeURIComponent(title.replaceAll(" ", "_"))}`, api).href;
}
