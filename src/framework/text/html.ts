import { repairText } from "./encoding.ts";

const invisibleTags = ["script", "style", "head", "template", "noscript"];
const blockTags = /^(p|div|br|li|tr|h[1-6]|blockquote|pre|section|figure|hr|dt|dd)$/;

/** Extracts the visible text of some HTML, with a line for each block element. The result still needs `plain`. */
export async function htmlToText(html: string, skipped: readonly string[] = []): Promise<string> {
  const { Parser } = await import("htmlparser2");
  const hidden = new Set([...invisibleTags, ...skipped]);
  let hiddenDepth = 0;
  let text = "";
  const separate = (name: string): void => {
    if (blockTags.test(name)) text += "\n";
    if (name === "td" || name === "th") text += " ";
  };
  new Parser({
    onopentag(name, { style = "" }) {
      if (hiddenDepth > 0 || hidden.has(name) || /display:\s*none/i.test(style)) hiddenDepth++;
      else separate(name);
    },
    onclosetag(name) {
      if (hiddenDepth > 0) hiddenDepth--;
      if (hiddenDepth === 0) separate(name);
    },
    ontext(words) {
      if (hiddenDepth === 0) text += repairText(words).replace(/\s+/g, " ");
    },
  }).end(html);
  const lines = text.split("\n").map((line) => line.replace(/ +/g, " ").trim());
  return lines.filter(Boolean).join("\n");
}

/** Returns the attributes of each element with this tag name. */
export async function findHtmlTags(html: string, name: string): Promise<Partial<Record<string, string>>[]> {
  const { Parser } = await import("htmlparser2");
  const tags: Record<string, string>[] = [];
  new Parser({ onopentag: (opened, attributes) => opened === name && tags.push(attributes) }).end(html);
  return tags;
}

/**
 * Resolves a link from a web page against `base`. Returns `undefined` unless it is an HTTP URL that fits in an embed.
 */
export function resolveWebUrl(href: string | undefined, base?: string): string | undefined {
  const url = href?.trim() ? URL.parse(href.trim(), base) : null;
  return url && /^https?:$/.test(url.protocol) && url.href.length <= 2000 ? url.href : undefined;
}
