import { clip, discordTag } from "../../platform/text/clip.ts";

const markup = /[\\*_~`|[\]<>]/;
/** A URL stops before `](`, where it is the label of a masked link. Punctuation at its end belongs to the sentence. */
const url = /https?:\/\/[\p{L}\p{N}](?:(?!\]\()[^\s<>"]){0,2000}[^\s<>".,:;!?'()[\]*~`|\\]/u;
/** Discord treats everything from here to the next space as a link, and would ignore backslash escapes in it. */
const scheme = /(?:https?|steam):(?=\/\/)/;
const token = new RegExp(
  `(?<tag>${discordTag.source}|@everyone|@here)|<(?<quiet>${url.source}\\)?)>|(?<link>${url.source}\\)?)|${scheme.source}|${markup.source}`,
  "gu",
);

/**
 * Escapes the formatting and masked links in user text, such as a reason or a message. URLs, mentions, custom emoji and
 * timestamps still work. A mention notifies nobody unless the message lists it under `ping`.
 */
export function plain(text: string): string {
  return escapeMarkdown(text, (tag) => tag);
}

/** Shortens user text to one line of at most `max` characters, and then escapes it as `plain` does. */
export function excerpt(text: string, max: number): string {
  return plain(clip(collapseWhitespace(text), max));
}

/** Escapes a name, title or quoted input on one line. Mentions are escaped too, so it appears exactly as written. */
export function plainLine(text: string): string {
  return escapeMarkdown(collapseWhitespace(text), (tag) => escapeMarkup(tag).replace(/^@/, "\\@"));
}

/** Removes markdown escapes, for output that does not render markdown, such as a terminal. */
export function unescapeMarkdown(text: string): string {
  return text.replace(/\\([^\p{L}\p{N}\s])/gu, "$1");
}

/** Discord ignores escapes in a link's label and shows the backslashes, so markup is replaced with look-alikes. */
const lookAlikes: Readonly<Record<string, string>> = {
  "[": "(",
  "]": ")",
  "<": "‹",
  ">": "›",
  "*": "∗",
  _: "＿",
  "~": "∼",
  "|": "∣",
  "`": "'",
  "\\": "∖",
  "@": "＠",
};

/** Builds a markdown link whose label is untrusted text. Pass the label unescaped. */
export function maskedLink(label: string, target: string): string {
  const safeLabel = collapseWhitespace(label)
    // Discord does not render a masked link whose label contains a URL.
    .replace(/(?:https?:\/\/)+/gi, "")
    .replace(/[[\]<>*`\\]|~{2,}|\|{2,}|_{2,}|\b_|_\b|@(?=everyone|here)/g, (found) =>
      found.replace(/./g, (character) => lookAlikes[character] ?? character),
    );
  const safeTarget = target.replace(/[\s()<>\\]/g, percentEncode);
  return safeLabel.trim() === "" ? safeTarget : `[${safeLabel}](${safeTarget})`;
}

function escapeMarkdown(text: string, formatTag: (tag: string) => string): string {
  let escaped = "";
  let position = 0;
  for (const { 0: found, index, groups = {} } of text.matchAll(token)) {
    escaped += text.slice(position, index);
    position = index + found.length;
    if (groups.tag) escaped += formatTag(found);
    else if (groups.quiet) escaped += `<${encodeMarkup(groups.quiet)}>`;
    else if (groups.link) escaped += formatLink(found, text.slice(position));
    else escaped += found.replace(/.$/, "\\$&");
  }
  return (escaped + text.slice(position))
    .replace(/^([^\S\n]*)([#+-])/gm, "$1\\$2")
    .replace(/^([^\S\n]*\d+)\./gm, "$1\\.");
}

function formatLink(found: string, textAfter: string): string {
  // A truncated URL would lead to the wrong page, so don't make it a link.
  if (found.endsWith("…")) return escapeMarkup(found).replaceAll("://", "\\://");
  const closesSentence = found.endsWith(")") && !found.includes("(");
  const link = encodeMarkup(closesSentence ? found.slice(0, -1) : found);
  // Angle brackets end the link before text that Discord would otherwise read as part of it.
  const endsByItself = /^[.,:;!?"')]*(?:\s|$)/.test(textAfter);
  return (endsByItself ? link : `<${link}>`) + (closesSentence ? ")" : "");
}

function escapeMarkup(text: string): string {
  return text.replace(new RegExp(markup, "g"), "\\$&");
}

/**
 * A URL cannot contain escapes. Percent-encoding stops these characters from closing surrounding bold text or spoilers.
 */
function encodeMarkup(link: string): string {
  return link.replace(/[[\]|`\\]|\*(?=\*)|(?<=\*)\*/g, percentEncode);
}

function percentEncode(character: string): string {
  const encoded = encodeURIComponent(character);
  return encoded === character ? `%${character.charCodeAt(0).toString(16).toUpperCase()}` : encoded;
}

function collapseWhitespace(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
