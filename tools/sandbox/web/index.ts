import type { Upstream, UpstreamContext } from "../upstreams.ts";
import { type Entry, pdf, png, rss } from "./formats.ts";
import { serveWiki } from "./mediawiki.ts";
import { serveReleases } from "./releases.ts";
import { startWebServer, type WebServer } from "./server.ts";

export interface Web extends Upstream, WebServer {
  /** Every release source gains a release. */
  release(): void;
}

const MENU = [
  "This week's menu",
  "Monday: Käsespätzle",
  "Tuesday: Lentil dal",
  "Wednesday: Ratatouille",
  "Thursday: Crêpes",
  "Friday: Fish and chips",
];

const ARTICLES = {
  Lighthouse: "A lighthouse is a tower whose lamp warns ships of the coast and shows them the way into harbour.",
  Lightship: "A lightship is a moored vessel that does a lighthouse's work where no tower can stand.",
  Tide: "The tide is the rise and fall of the sea, drawn by the Moon and the Sun.",
};

/** The sites that feeds, release watch, scheduled documents and wikis read. */
export async function startWeb({ now }: UpstreamContext): Promise<Web> {
  const server = await startWebServer(now);
  const posts: Entry[] = [];
  function publish(): string {
    posts.unshift({
      title: `Notes from the caf&#233;, part ${posts.length + 1}`,
      link: `https://example.com/notes/${posts.length + 1}`,
      pubDate: new Date(now()).toUTCString(),
      description: "<![CDATA[<p>The <b>new roast</b> is in &mdash; come and try it.</p>]]>",
    });
    return server.serve("/blog.xml", rss("The café's blog", posts));
  }
  let newest = 1;
  const release = (): void => void serveReleases(server, ++newest);

  const picture = server.serve("/picture.png", png());
  const addresses = [
    { title: "Feed", text: publish() },
    { title: "Document", text: server.serve("/menu.pdf", pdf([MENU])) },
    { title: "Wiki", text: serveWiki(server, "/seapedia", { name: "Seapedia", articles: ARTICLES, picture }) },
    { title: "Release targets", text: "GitHub: example/app. Steam: 440" },
  ];
  return {
    ...server,
    label: "Websites",
    // These URLs are entered in Discord and point to loopback, so the private-URL guard must be off.
    variables: { ...serveReleases(server, newest), ALLOW_PRIVATE_URLS: "true" },
    panel: {
      description: "Publish something, then run /feed check.",
      actions: { "Publish a blog post": publish, "Publish new releases": release },
      items: () => addresses,
    },
    release,
    heal(): void {
      newest = 1;
      serveReleases(server, newest);
    },
  };
}
