/** Replaces a link or mention, so that the words on either side of it do not form a phrase. */
const gap = " \ufffc ";
const maxNesting = 8;

/** Discord's inline markup. Each alternative captures the part that is shown, if there is one. */
const markup = new RegExp(
  [
    /\\(?<escaped>[^\w\s])/,
    /\[(?<label>[^[\]]+)\]\(\s*<?https?:\/\/[^\s()[]*(?:\([^\s()]*\)[^\s()[]*)?(?:\s+"[^"]*")?\s*\)/,
    /(?:https?:\/\/|\bdiscord\.gg\/)[^\s<>]+/,
    /<a?:(?<emoji>\w+):\d+>/,
    /<(?:@[!&]?|#|t:-?)\d+(?::\w)?>/,
    /(?<ticks>`{1,3})(?<code>[^`]+)\k<ticks>/,
    /\*\*(?<bold>.+?)\*\*(?!\*)/,
    /__(?<underlined>.+?)__(?!_)/,
    /~~(?<struck>.+?)~~/,
    /\|\|(?<spoiler>.+?)\|\|/,
    /\*(?<starred>[^\s*](?:\*\*[^*]+\*\*|[^*])*?)\*(?!\*[^*])/,
    /\b_(?<italic>(?:__|[^_])+)_\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gis",
);

/** Every kind of markup contains one of these. */
const mayHaveMarkup = /[\\/<`*_~|]/;

/** The prefixes of quotes, headings and subtext. */
const linePrefix = /^(?:>>> |> )?(?:#{1,3} |-# )?/gm;

/** Returns the text that a reader sees in Discord's markdown, with spoilers revealed and links and mentions removed. */
export function getVisibleText(markdown: string): string {
  return stripMarkup(markdown.replace(linePrefix, ""), 0);
}

function stripMarkup(markdown: string, depth: number): string {
  if (depth > maxNesting || !mayHaveMarkup.test(markdown)) return markdown;
  let shown = "";
  let end = 0;
  for (const match of markdown.matchAll(markup)) {
    const { escaped, emoji, code, label, bold, underlined, struck, spoiler, starred, italic } = match.groups ?? {};
    const inner = code ?? label ?? bold ?? underlined ?? struck ?? spoiler ?? starred ?? italic;
    shown += markdown.slice(end, match.index);
    if (inner !== undefined) shown += stripMarkup(inner, depth + 1);
    else shown += escaped ?? (emoji ? `:${emoji}:` : gap);
    end = match.index + match[0].length;
  }
  return shown + markdown.slice(end);
}
