import { resolveWebUrl } from "edgewise/text";
import type { AnyFeed, AtomFeed, JsonFeed, MediaNs, RdfFeed, RssFeed } from "feedsmith";
import { parseDate } from "./dates.ts";
import { isImage, pickImage } from "./images.ts";
import { type Body, type Item, type Listing, textToHtml, toBodies } from "./item.ts";

/** What an item inherits from its feed. */
interface Origin {
  readonly url: string;
  /** The feed's `xml:base`, resolved. */
  readonly base: string | undefined;
  readonly language?: string;
  readonly cover?: string;
}

type RssItem = RssFeed.Item<string> & RdfFeed.Item<string>;
type AtomEntry = AtomFeed.Entry<string>;
type Extensions = Pick<RssItem, "dc" | "dcterms" | "media" | "itunes" | "googleplay">;

/** Maps each format onto one shape, in the feed's own order. */
export function toListing({ format, feed }: AnyFeed, url: string): Listing {
  if (format === "json") {
    const title = feed.title && textToHtml(feed.title);
    return { title, items: (feed.items ?? []).map((item) => fromJson(item, url)) };
  }
  const origin = {
    url,
    base: resolveWebUrl(feed.xml?.base, url),
    language: ("language" in feed ? feed.language : undefined) ?? feed.dc?.languages?.[0] ?? feed.xml?.lang,
    cover: "itunes" in feed ? resolveWebUrl(feed.itunes?.image, url) : undefined,
  };
  return format === "atom"
    ? { title: atomHtml(feed.title), items: (feed.entries ?? []).map((entry) => fromAtom(entry, origin)) }
    : { title: looseHtml(feed.title), items: (feed.items ?? []).map((item) => fromRss(item, origin)) };
}

function fromRss(item: RssItem, origin: Origin): Item {
  const { guid, enclosures = [], atom, content } = item;
  const declaredBase = resolveBase(item, origin.base, origin);
  const base = declaredBase ?? origin.url;
  const extra = readExtensions(item);
  const permalink = guid?.isPermaLink === false ? undefined : resolveWebUrl(guid?.value);
  const title = looseHtml(item.title ?? item.dc?.titles?.[0]);
  const dateText = item.pubDate ?? item.dc?.dates?.[0];
  const bodies = toBodies(item.description, atomHtml(atom?.summary), content?.encoded, atomHtml(atom?.content));
  return {
    id: guid?.value ?? item.rdf?.about,
    link:
      resolveWebUrl(item.link ?? findPage(atom?.links), base) ??
      permalink ??
      resolveWebUrl(extra.link ?? enclosures[0]?.url, base),
    titleHtml: title ?? extra.titleHtml,
    bodies: [...bodies, ...extra.bodies].map(({ html }) => ({ html, base: declaredBase })),
    image: resolveWebUrl(pickImage(enclosures.filter(isImage)) ?? extra.image, base),
    cover: origin.cover,
    date: parseDate(dateText ?? atom?.published ?? atom?.updated ?? extra.dateText, origin.language),
    legacy: {
      link: resolveWebUrl(item.link, origin.url) ?? permalink ?? resolveWebUrl(enclosures[0]?.url, origin.url),
      words: title ?? item.description ?? content?.encoded,
      dateText,
    },
  };
}

function fromAtom(entry: AtomEntry, origin: Origin): Item {
  const { links = [], summary, content } = entry;
  const declaredBase = resolveBase(entry, origin.base, origin);
  const base = declaredBase ?? origin.url;
  const extra = readExtensions(entry);
  const enclosures = links.filter(({ rel }) => rel === "enclosure").map(({ href, type }) => ({ url: href, type }));
  const dateText = entry.published ?? entry.updated;
  const bodies = [summary, content].flatMap((text): Body[] => {
    const html = atomHtml(text);
    return html ? [{ html, base: resolveBase(text, declaredBase, origin) }] : [];
  });
  return {
    id: entry.id,
    link:
      resolveWebUrl(findPage(links), base) ??
      resolveWebUrl(entry.id) ??
      resolveWebUrl(extra.link ?? enclosures[0]?.url, base),
    titleHtml: atomHtml(entry.title) ?? extra.titleHtml,
    bodies: [...bodies, ...extra.bodies],
    image: resolveWebUrl(pickImage(enclosures.filter(isImage)) ?? extra.image, base),
    cover: origin.cover,
    date: parseDate(dateText ?? extra.dateText, origin.language),
    legacy: {
      link: resolveWebUrl(links.find(isAlternate)?.href, base) ?? resolveWebUrl(entry.id),
      words: atomHtml(entry.title) ?? atomHtml(summary ?? content),
      dateText,
    },
  };
}

function fromJson(item: JsonFeed.Item<string>, base: string): Item {
  const text = item.summary ?? item.content_text;
  const link = resolveWebUrl(item.url ?? item.external_url, base) ?? resolveWebUrl(item.id);
  const titleHtml = looseHtml(item.title);
  const bodies = toBodies(text && textToHtml(text), item.content_html);
  const attachments = (item.attachments ?? []).map(({ url, mime_type }) => ({ url, type: mime_type }));
  const dateText = item.date_published ?? item.date_modified;
  return {
    id: item.id,
    link,
    titleHtml,
    bodies,
    image: resolveWebUrl(item.image ?? item.banner_image ?? pickImage(attachments.filter(isImage)), base),
    date: parseDate(dateText),
    legacy: { link, words: titleHtml ?? bodies[0]?.html, dateText },
  };
}

/** What Dublin Core, Media RSS and the podcast namespaces add, in RSS and Atom alike. */
function readExtensions({ dc, dcterms, media = {}, itunes, googleplay }: Extensions): Item & {
  readonly bodies: Body[];
  readonly dateText?: string;
} {
  // Media RSS allows its details on the item, on a group, or on one file.
  const groups = [media, ...(media.groups ?? [])];
  const files = groups.flatMap(({ contents = [] }) => contents);
  const levels: MediaNs.Content[] = [...groups, ...files];
  const descriptions = [
    dc?.descriptions?.[0],
    dcterms?.abstracts?.[0] ?? dcterms?.descriptions?.[0],
    itunes?.summary ?? itunes?.subtitle,
    googleplay?.description,
    levels.find(({ description }) => description)?.description?.value,
  ];
  return {
    link: levels.find(({ player }) => player)?.player?.url,
    titleHtml: looseHtml(itunes?.title ?? levels.find(({ title }) => title)?.title?.value),
    bodies: toBodies(...descriptions.map((text) => text && (hasMarkup(text) ? text : textToHtml(text)))),
    image:
      pickImage(files.filter(isImage)) ??
      pickImage(levels.flatMap(({ thumbnails = [] }) => thumbnails)) ??
      itunes?.image ??
      googleplay?.image?.href ??
      // Some news sites say nothing about a file but its size.
      pickImage(files.filter(({ type, medium, duration, width }) => width && !(type || medium || duration))),
    dateText: (dc?.dates ?? dcterms?.issued ?? dcterms?.created ?? dcterms?.dates ?? dcterms?.modified)?.[0],
  };
}

function resolveBase(
  element: Pick<AtomEntry, "xml"> = {},
  outer: string | undefined,
  { url }: Origin,
): string | undefined {
  return resolveWebUrl(element.xml?.base, outer ?? url) ?? outer;
}

function isAlternate({ rel = "alternate" }: AtomFeed.Link<string>): boolean {
  return rel === "alternate";
}

function findPage(links: readonly AtomFeed.Link<string>[] = []): string | undefined {
  const alternates = links.filter(isAlternate);
  return (alternates.find(({ type = "text/html" }) => type.includes("html")) ?? alternates[0])?.href;
}

function atomHtml(text: { value?: string; type?: string } | undefined): string | undefined {
  return text?.type?.includes("html") ? text.value : looseHtml(text?.value);
}

/** Text that should be plain often holds entities or markup. Without a closing tag, `Vec<T>` is literal text. */
function looseHtml(text: string | undefined): string | undefined {
  return text && /<\/\w+>/.test(text) ? text : text?.replaceAll("<", "&lt;");
}

function hasMarkup(text: string): boolean {
  return /<\/\w+>|<(?:br|img|p)\b|&#?\w+;/i.test(text);
}
