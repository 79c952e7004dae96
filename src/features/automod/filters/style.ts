/** Short messages such as "OK", "GG WP" or "HAPPY BIRTHDAY" aren't shouting. */
const minLettersForCaps = 20;
const notProse = /```.*?```|`[^`]*`|https?:\/\/\S+|<a?:\w+:\d+>/gs;

const emoji =
  /<a?:\w+:\d+>|\p{RI}\p{RI}|\u20e3|\p{Extended_Pictographic}(?:[\ufe0f\p{Emoji_Modifier}]?\u200d\p{Extended_Pictographic})*/gu;
/** Wordle and similar games share their results as a grid of these. */
const squares = /[⬛⬜🟥-🟫]/gu;

/** Letters from scripts that have no capitals count as lowercase. */
export function hasTooManyCaps(markdown: string, percent: number): boolean {
  const prose = markdown.replace(notProse, "");
  const capitals = prose.match(/\p{Lu}/gu)?.length ?? 0;
  if (capitals * 100 <= minLettersForCaps * percent) return false;
  const letters = prose.match(/\p{L}/gu)?.length ?? 0;
  return letters >= minLettersForCaps && capitals * 100 > letters * percent;
}

/** A flag or a family counts as one emoji. */
export function countEmoji(markdown: string): number {
  return markdown.replace(squares, "").match(emoji)?.length ?? 0;
}
