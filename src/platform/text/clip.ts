/** Matches a mention of a user, role, channel or command, a custom emoji, a timestamp, or a link to a server page. */
export const discordTag =
  /<(?:(?:@[!&]?|#|a?:\w{1,32}:|\/[-_'\p{L}\p{N} ]{1,98}:)\d{1,20}|t:-?\d{1,13}(?::[tTdDfFsSR])?|id:[a-z-]{1,20}(?::\d{1,20})?)>/u;

const unbreakable = new RegExp(
  String.raw`${discordTag.source}|\[[^[\]\n]*\]\([^\s()[]+\)|<https?://[^\s<>]+>|(?<bareUrl>https?://[^\s<"]+)`,
  "gu",
);

/**
 * Truncates text to at most `max` UTF-16 units, including an ellipsis. It never cuts inside an emoji or accented
 * letter. A link or mention that does not fit is dropped entirely, unless nothing would remain.
 */
export function clip(text: string, max: number): string {
  const whole = text.toWellFormed();
  if (whole.length <= max) return whole;
  if (max < 1) return "";
  const cutAt = new Intl.Segmenter().segment(whole).containing(max - 1)?.index ?? 0;
  return `${whole.slice(0, findSafeCut(whole, cutAt) || cutAt)}…`;
}

function findSafeCut(text: string, cutAt: number): number {
  let safe = cutAt;
  const before = text.matchAll(unbreakable).filter(({ index }) => index < cutAt);
  for (const { 0: found, index, groups } of before.toArray().toReversed()) {
    // An ellipsis right after a bare URL would become part of it.
    const end = index + found.length + (groups?.bareUrl ? 1 : 0);
    if (end <= safe) break;
    safe = index;
  }
  return safe;
}
