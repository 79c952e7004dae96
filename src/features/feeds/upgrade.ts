import { hashText } from "edgewise/text";
import type { Item } from "./item.ts";

/**
 * Returns a function that lists the marks that version 0.1 would have stored for an item of this listing. They are still
 * in databases and backups, so the recipe must not change.
 */
export function createLegacyMarker(listing: readonly Item[]): (item: Item) => Promise<string[]> {
  const byId = Map.groupBy(listing, ({ id }) => id);
  const byLink = Map.groupBy(listing, (item) => (item.legacy ?? item).link);

  return (item) => {
    const { id, legacy } = item;
    const { link } = legacy ?? item;
    const words = legacy ? legacy.words : item.titleHtml;
    const date = legacy ? parseLegacyDate(legacy.dateText) : item.date;
    const ownLink = byLink.get(link)?.length === 1 ? link : undefined;
    // The mark of an ID that every item has would hide all new items.
    const isIdShared = id !== undefined && listing.length > 1 && byId.get(id)?.length === listing.length;
    const names = [[link, words, date], ...(isIdShared ? [] : [[id ?? ownLink ?? [link, words]]])];
    const texts = names.map((name) => JSON.stringify(name));
    // The site may have moved to https since the marks were stored.
    const insecure = texts.map((text) => text.replaceAll('"https://', '"http://'));
    return Promise.all([...new Set([...texts, ...insecure])].map(hashText));
  };
}

function parseLegacyDate(text = ""): number | undefined {
  const date = Date.parse(text);
  return date > 0 && date < Date.UTC(3000, 0) ? date : undefined;
}
