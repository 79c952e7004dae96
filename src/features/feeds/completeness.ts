import { UserError } from "edgewise";
import { markTransient } from "edgewise/errors";

/** It is transient, because a site that is being updated or is overloaded often sends only part of its feed. */
export function incompleteFeedError(): UserError {
  return markTransient(
    new UserError("That feed is empty, incomplete or malformed. Try again later, or contact the site's owner."),
  );
}

/**
 * Refuses XML or JSON that stops early. XML parsers accept a document that ends between two elements, and the missing
 * items would later look new. `root` matches the name of the element that holds the items.
 */
export function assertComplete(text: string, root = /rss|feed|rdf/): void {
  if (text.startsWith("{") ? !isJson(text) : isUnclosed(text, root)) throw incompleteFeedError();
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function isUnclosed(xml: string, root: RegExp): boolean {
  const markup = xml.replace(/<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)/g, "");
  const name = new RegExp(`<(?:\\w+:)?(${root.source})(?:\\s|>|$)`, "i").exec(markup)?.[1]?.toLowerCase();
  // The parser reports anything else, such as a web page.
  if (name === undefined) return markup.trim() === "";
  // Hand-written RSS sometimes lacks its last tag, although the channel and all its items are there.
  return !new RegExp(`</(?:\\w+:)?(?:${name === "rss" ? "rss|channel" : name})\\s*>`, "i").test(markup);
}
