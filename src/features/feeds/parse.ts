import { UserError } from "edgewise";
import type { ExternalResponse } from "edgewise/http";
import { type AnyFeed, DetectError, parseFeed } from "feedsmith";
import { assertComplete, incompleteFeedError } from "./completeness.ts";
import { decode } from "./decode.ts";
import { toListing } from "./formats.ts";
import type { Listing } from "./item.ts";

const maxItems = 2000;

/** Reads RSS, Atom, RDF or JSON Feed. */
export function readFeed({ bytes, headers, url }: Pick<ExternalResponse, "bytes" | "headers" | "url">): Listing {
  const { text, guessed } = decode(bytes, headers.get("Content-Type"));
  const { title, items } = toListing(parse(text.trim()), url);
  const usable = items.filter(({ titleHtml, link, bodies }) => titleHtml || link || bodies?.length);
  if (usable.length === 0 && (items.length > 0 || !title)) {
    throw new UserError("None of that feed's items have a title, link or text, so there would be nothing to post.");
  }
  // Listing the newest item first is only a convention.
  const isDated = usable.every(({ date }) => date !== undefined);
  const ordered = isDated ? usable.toSorted((a, b) => (b.date ?? 0) - (a.date ?? 0)) : usable;
  return { title, items: ordered.slice(0, maxItems), encodingGuessed: guessed };
}

function parse(text: string): AnyFeed {
  assertComplete(text);
  try {
    return parseFeed(text.startsWith("{") ? text : escapeBareAmpersands(text), { maxItems: 5 * maxItems });
  } catch (error) {
    if (error instanceof DetectError) {
      throw new UserError("That isn't an RSS, Atom or JSON feed. Look for a feed link on the site.");
    }
    throw incompleteFeedError();
  }
}

/** Otherwise `&region=` in a careless link is read as `®ion=`. */
function escapeBareAmpersands(xml: string): string {
  return xml.replace(/<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|&(?!#?\w+;)/g, (match) => (match === "&" ? "&amp;" : match));
}
