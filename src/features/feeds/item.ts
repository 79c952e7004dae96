/** A piece of HTML that describes an item. */
export interface Body {
  readonly html: string;
  /** What its relative URLs resolve against, if not the item's link. */
  readonly base?: string;
}

/** One entry of any source. Its text stays HTML until it is posted, since most items never are. */
export interface Item {
  readonly id?: string;
  readonly link?: string;
  readonly titleHtml?: string;
  /** Best summary first. The text and the image may come from different ones. */
  readonly bodies?: readonly Body[];
  readonly image?: string;
  /** The podcast's artwork, for an item with no image of its own. */
  readonly cover?: string;
  readonly date?: number;
  /** The item as version 0.1 read it, which is what its stored marks were made from. */
  readonly legacy?: { readonly link?: string; readonly words?: string; readonly dateText?: string };
}

export interface Listing {
  readonly title?: string;
  /** Newest first. */
  readonly items: readonly Item[];
  /** The bytes were not UTF-8 and named no other encoding. */
  readonly encodingGuessed?: boolean;
}

export function textToHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll("\n", "<br>");
}

/** Leaves out the empty ones. */
export function toBodies(...htmls: (string | undefined)[]): Body[] {
  return htmls.flatMap((html) => (html ? [{ html }] : []));
}
