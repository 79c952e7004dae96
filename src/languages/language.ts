const weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"] as const;
const months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"] as const;
const smallCounts = ["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven"] as const;
const counts = [...smallCounts, "twelve", "fourteen", "fifteen", "twenty", "thirty", "half"] as const;

/** What people type that a parser must understand, each under its English word. */
export const meanings = {
  duration: ["seconds", "minutes", "hours", "days", "weeks", "months", "years", "and", "for", "permanent", ...counts],
  /** The words around a length of time in a sentence. */
  durationContext: ["few", "until", "today", "tomorrow", "weekend", "temporary", "since", "within", "old", ...weekdays],
  answer: ["yes", "no"],
  weekly: [...weekdays, "every", "on", "at", "h"],
  puzzle: ["today", "yesterday", "random", "practice", ...weekdays, ...months],
  amount: ["all", "shares"],
} as const;

export type Subject = keyof typeof meanings;
export type Meaning = (typeof meanings)[Subject][number];

/** A text for each category that `Intl.PluralRules` has in the language. */
export type PluralForms = Readonly<Partial<Record<Intl.LDMLPluralRule, string>>>;

/** An entry that is empty or absent reads as English. */
export interface Catalogue {
  /** The last word of each command, by its qualified English name: `"stock buy": "kaufen"`. */
  readonly commands: Readonly<Record<string, string>>;
  readonly options: Readonly<Record<string, string>>;
  /** By English source. A plural is listed under the source's `other` form. */
  readonly texts: Readonly<Record<string, string | PluralForms>>;
}

export interface Language {
  /** What its speakers call it. */
  readonly name: string;
  /** Discord's codes for it. Settings store the first. */
  readonly locales: readonly [string, ...string[]];
  /** Lower-case words, separated by spaces. */
  readonly typed: Readonly<Record<Meaning, string>>;
  /** A function, so that nothing is built until someone reads the language. */
  catalogue(): Catalogue;
}
