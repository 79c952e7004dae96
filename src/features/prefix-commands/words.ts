export interface Word {
  /** Without its quotes or code fence. */
  readonly value: string;
  /** Where it is in the line, quotes included. */
  readonly start: number;
  readonly end: number;
  readonly isQuoted: boolean;
}

// A quote must start a word and its partner must end one, so apostrophes and inch marks stay ordinary text.
const forms = [
  /```(?:[\w+#.-]*\n)?(?<code>.*?)\n?```/,
  /``(?<code2>.+?)``/,
  /`(?<code1>[^`]+)`/,
  /["“”„](?<text>(?:\\.|[^\\"“”])*)["“”]/,
  /[‘‚](?<single>[^‘’]*)[’‘]/,
  /[«»](?<angled>[^«»]*)[«»]/,
];
const word = new RegExp(`(?:${forms.map(({ source }) => source).join("|")})(?!\\S)|\\S+`, "sy");

/** Finds the first word at or after a position. It accepts any text, even with unbalanced quotes. */
export function findWord(line: string, from: number): Word | undefined {
  const gap = line.slice(from).search(/\S/);
  if (gap === -1) return undefined;
  const start = from + gap;
  word.lastIndex = start;
  const match = word.exec(line);
  if (!match) return undefined;
  const { text, ...verbatim } = match.groups ?? {};
  const inner = text?.replace(/\\(["“”\\])/g, "$1") ?? Object.values(verbatim).find((part) => part !== undefined);
  return { value: inner ?? match[0], start, end: word.lastIndex, isQuoted: inner !== undefined };
}

export function* splitWords(line: string, from = 0): Generator<Word> {
  for (let next = findWord(line, from); next; next = findWord(line, next.end)) yield next;
}
