import { day, hour, minute, second } from "../../platform/time-units.ts";
import { UserError } from "../errors/user-error.ts";
import { translateKeywords } from "./keywords.ts";

export { day, hour, minute, second };

const spellings: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, second],
  [/^(m|mins?|minutes?)$/, minute],
  [/^(h|hrs?|hours?)$/, hour],
  [/^(d|days?)$/, day],
  [/^(w|wks?|weeks?)$/, 7 * day],
  [/^(mos?|months?)$/, 30 * day],
  [/^(y|yrs?|years?)$/, 365 * day],
];

export const countWords: ReadonlyMap<string, number> = new Map([
  ..."one two three four five six seven eight nine ten eleven twelve"
    .split(" ")
    .map((word, index) => [word, index + 1] as const),
  ...Object.entries({ fourteen: 14, fifteen: 15, twenty: 20, thirty: 30 }),
]);

/** "A" or "an" before a unit. "Second" is excluded here and for number words, because of "a second account". */
const article = /\ban? (?=(?:minute|hour|day|week|month|year)\b)/g;

const maxTextLength = 100;
/** A number, its unit, and any separator after it. A comma before three digits is not a decimal mark. */
const term = /(\d+(?:\.\d+|,\d{1,2}(?!\d))?|\.\d+) ?([a-z]*)\.?(?:,| and\b| ?\+| )*/gy;

/** The shortest and longest duration to accept, in milliseconds. */
export interface DurationBounds {
  readonly min?: number;
  readonly max?: number;
}

/**
 * Parses `3d`, `1h30m`, `for a week`, `(three days)` or `1 hour and 5 min` into milliseconds, rounded to whole seconds.
 * Throws a `UserError` if it is invalid or out of bounds, which default to one second and 365 days.
 */
export function parseDuration(input: string, { min = second, max = 365 * day }: DurationBounds = {}): number {
  const text = normalize(input);
  const terms = text.length > maxTextLength ? [] : [...text.matchAll(term)];
  if (terms.length === 0 || terms.map(([whole]) => whole).join("") !== text) throw invalidDurationError();

  let total = 0;
  for (const [, amount = "", word = ""] of terms) {
    if (word === "") throw new UserError("{amount} needs a unit, such as {amount}m or {amount}d.", { amount });
    const unit = findUnitLength(word);
    if (!unit) throw invalidDurationError();
    total += Number(amount.replace(",", ".")) * unit;
  }
  const rounded = Math.round(total / second) * second;
  if (rounded < min) throw new UserError("That's too short. The minimum is {limit}.", { limit: { duration: min } });
  if (rounded > max) throw new UserError("That's too long. The maximum is {limit}.", { limit: { duration: max } });
  return rounded;
}

/** Converts the input to lowercase English with digits, and strips the words and punctuation around it. */
function normalize(input: string): string {
  const text = input.normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
  // Replace articles before translating, so that the English "a tag" is not read as one day (German "Tag").
  return translateKeywords(text.replace(article, "1 "), "duration")
    .replace(/^(?:for )?[([*_]*(?:for )?/, "")
    .replace(/[)\]*_:;!]{1,4}[.,]?$/, "")
    .replace(/^(?:half 1|one half) /, "0.5 ")
    .replace(/\b([a-z]+)(?= (?!second\b)[a-z]{3})/g, (word) => String(countWords.get(word) ?? word))
    .replace(/([a-z]+) and a half$/, "$1 0.5 $1")
    .replace(/(?<=\d)-(?=[a-z])/g, " ");
}

/** Returns the length in milliseconds of the unit that an English word or abbreviation names. */
export function findUnitLength(word: string): number | undefined {
  return spellings.find(([spelling]) => spelling.test(word))?.[1];
}

function invalidDurationError(): UserError {
  return new UserError("That isn't a valid duration. Try something like 45s, 1h30m, 3d or 2 weeks.");
}

type Unit = "day" | "hour" | "minute" | "second";

/** Splits a duration exactly into days, hours, minutes and seconds. 13 days is never rounded to weeks. */
export function splitDuration(milliseconds: number): { unit: Unit; amount: number }[] {
  const seconds = Math.ceil(milliseconds / second);
  const parts: { unit: Unit; amount: number }[] = [
    { unit: "day", amount: Math.floor(seconds / 86_400) },
    { unit: "hour", amount: Math.floor(seconds / 3600) % 24 },
    { unit: "minute", amount: Math.floor(seconds / 60) % 60 },
    { unit: "second", amount: seconds % 60 },
  ];
  return seconds > 0 ? parts.filter(({ amount }) => amount > 0) : [{ unit: "second", amount: 0 }];
}

/** Formats a duration in a short form that `parseDuration` accepts, such as `1h30m`. */
export function compactDuration(milliseconds: number): string {
  return splitDuration(milliseconds)
    .map(({ unit, amount }) => `${amount}${unit.charAt(0)}`)
    .join("");
}
