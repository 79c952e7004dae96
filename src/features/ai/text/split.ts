const closingFence = "\n```";
/** A natural break is ignored if it would make a part shorter than this. */
const shortestPart = 200;
const breaks = ["\n\n", "\n", ". ", " "];

const fenceMark = /`{3,}(?:([\w+#.-]{1,20})(?=\n))?/g;
/** Masked links, URLs, Discord's own tags (emoji, mentions, times) and inline code. */
const unbreakable = /\[[^[\]\n]{1,300}\]\(<?https?:\S+\)|<?https?:\/\/\S+|<[^<>\s]{1,100}>|`[^`\n]{1,300}`/g;

interface Span {
  readonly start: number;
  readonly end: number;
}

interface Fence extends Span {
  readonly language: string;
}

/** Parts of at most `max` characters, none blank. A code block that spans parts is closed and reopened. */
export function splitMessage(whole: string, max = 2000): string[] {
  const text = whole.toWellFormed().trim();
  const { fences, marks } = findFences(text);
  const kept = [...marks, ...text.matchAll(unbreakable).map(toSpan)];
  const parts: string[] = [];
  for (let start = 0; start < text.length; ) {
    const open = findEnclosing(fences, start);
    const opener = open ? `\`\`\`${open.language}\n` : "";
    const room = max - opener.length;
    const fits = text.length - start + (findEnclosing(fences, text.length) ? closingFence.length : 0) <= room;
    const end = fits ? text.length : findCutPoint(text, { start, end: start + room - closingFence.length }, kept);
    const isInCode = findEnclosing(fences, end) !== undefined;
    const body = text.slice(start, end).trimEnd();
    if (body !== "") parts.push(opener + body + (isInCode ? closingFence : ""));
    // In code, a line keeps its indentation.
    start = end + text.slice(end).search(isInCode ? /[^\n]|$/ : /\S|$/);
  }
  return parts;
}

function findCutPoint(text: string, { start, end }: Span, kept: readonly Span[]): number {
  const segments = new Intl.Segmenter().segment(text);
  for (const mark of breaks) {
    for (let from = end - mark.length; ; ) {
      const found = text.lastIndexOf(mark, from);
      if (found < start + shortestPart) break;
      const cut = found + mark.length;
      if (!findEnclosing(kept, cut) && segments.containing(cut)?.index === cut) return cut;
      from = found - 1;
    }
  }
  const boundary = (at: number): number => segments.containing(at)?.index ?? at;
  let cut = boundary(end);
  for (let span = findEnclosing(kept, cut); span && span.start > start; span = findEnclosing(kept, cut))
    cut = boundary(span.start);
  // An unbreakable span is split only if it is longer than a whole message.
  return cut > start ? cut : end - Number(!text.slice(start, end).isWellFormed());
}

/** Finds the code blocks. Each mark includes the nearest character of code, so that no part has an empty block. */
function findFences(text: string): { fences: Fence[]; marks: Span[] } {
  const found = [...text.matchAll(fenceMark)];
  const fences: Fence[] = [];
  const marks: Span[] = [];
  for (const [index, match] of found.entries()) {
    const { start, end } = toSpan(match);
    if (index % 2 === 1) {
      marks.push({ start: text.slice(0, start).trimEnd().length - 1, end });
      continue;
    }
    const close = found[index + 1];
    marks.push({ start, end: end + text.slice(end).search(/\S|$/) + 1 });
    fences.push({ start, end: close ? close.index + 1 : Infinity, language: match[1] ?? "" });
  }
  return { fences, marks };
}

function toSpan(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}

function findEnclosing<T extends Span>(spans: readonly T[], position: number): T | undefined {
  return spans.find(({ start, end }) => start < position && position < end);
}
