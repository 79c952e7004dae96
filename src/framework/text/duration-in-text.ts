import { discordTag } from "../../platform/text/clip.ts";
import { UserError } from "../errors/user-error.ts";
import { countWords, day, findUnitLength, hour, parseDuration, second } from "./duration.ts";
import { listKeywordTranslations, translateKeywords } from "./keywords.ts";

// Finds durations in free text. Missing one could make a ban permanent, so anything doubtful counts as a duration.

interface Token {
  readonly original: string;
  /** The token in lowercase, translated into English if it is a word about time. */
  readonly word: string;
  readonly isTimestamp: boolean;
  readonly start: number;
  readonly end: number;
}

const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(" "));

/** Amounts that `parseDuration` does not understand. */
const otherCount = /^(?:few|couple|several|half|some|another|next|hundred|\w+teen|(?:for|fif|six|seven|eigh|nine)ty)$/;
const moments = wordSet(
  "today tomorrow tmrw tonight morning evening noon midnight next end new weekend christmas xmas easter summer " +
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thurs fri sat sun",
);
const month =
  /^(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|(?:sept?|oct|nov|dec)(?:.?.?ber)?)$/;
/** Phrases that imply a duration without giving an amount. */
const periodPhrases = [
  /^(?:temp(?:ban|orarily)|overnight|fortnight|(?:hour|day|week|month|year)long)\b/,
  /^(?:hour|day|week|month|year) (?:long|ban)\b/,
  /^for (?:today|tonight|a (?:while|bit)|the (?:rest of|day|night|week|weekend|month))\b/,
  /^(?:back|unban|see you) (?:on )?(?:tomorrow|tmrw|\w{3,6}day)\b/,
];
/** After "temp", these words show that it does not refer to the ban. `e` is the start of "e-mail". */
const temporaryThing = /^(?:e|e?mails?|accounts?|phone|numbers?|vcs?|voice|channels?)$/;
/** A duration right after one of these describes what happened, not the punishment. */
const narrativeLeadIn = /(?:^| )(?:since|within|under|the last|the past|[$€£])$/;
/** Enough digits for a year in seconds. A longer number is an ID. */
const maxDigits = 8;
const spelledUnits = ["minutes", "hours", "days", "weeks", "months", "years"] as const;
/** Everyday words that are one letter away from a unit. */
const lookAlikes = wordSet("tags dads mouth mouths weak weeb weed yeah minus minor horse");

/** Links, mentions, custom emoji and timestamps are single opaque tokens, because their digits are not amounts. */
const tokenPattern = new RegExp(
  String.raw`(?<opaque>https?://\S+|${discordTag.source})|\p{N}+(?:[.,]\d+)?|[\p{L}\p{M}]+|[$€£]`,
  "gu",
);
/** Reasons that start with a digit but are not a mistyped duration. `3rd` on its own still might be. */
const numericReasons = [
  /^\d+(?:st|nd|rd|th) (?:offen[cs]e|warning|strike|time|account|alt|ban|violation|incident|party)/i,
  /^\d+(?:[%$€£]|\+ (?:content|images|pics|server|links)| ?y\/?o\b)/i,
  /^(?:[48]chan|2fa|1v1)\b/i,
];

export function meansPermanent(text: string): boolean {
  const word = translateKeywords(text.toLowerCase(), "duration");
  return /^(?:for )?(?:perma?|permanent(?:ly)?|forever)$/.test(word);
}

/** Returns the first words that look like a duration, such as `three days`, `2 wekes` or `until Friday`. */
export function findDurationAttempt(text: string): string | undefined {
  const tokens = tokenize(text);
  for (const [index, { start }] of tokens.entries()) {
    const length = countAttemptTokens(tokens, index);
    if (length > 0) return text.slice(start, tokens[index + length - 1]?.end);
  }
  return undefined;
}

/** Counts how many of a prefix command's next words are meant as a duration, whether or not they can be parsed. */
export function countDurationWords(words: readonly string[]): number {
  let best = { count: 0, length: 0 };
  for (let count = 1; count <= words.length; count++) {
    const length = tryParse(words.slice(0, count).join(" "));
    if (length === undefined) continue;
    // As in "2 day old account" or "3 days of spam".
    const describes = /^(?:ago|old|of|after joining)\b/i.test(words.slice(count, count + 2).join(" "));
    if (describes && count > 1) return best.count;
    // `1d 12h` is one duration, but in `1d 3d printer spam` the second part starts the reason.
    if (best.count === 0 || (length > best.length && length < 2 * best.length)) best = { count, length };
  }
  if (best.count > 0) return best.count;
  const line = words.join(" ");
  return /^[+-]?\.?\d/.test(line) && !numericReasons.some((reason) => reason.test(line)) ? 1 : 0;
}

function tryParse(text: string): number | undefined {
  try {
    return parseDuration(text, { min: 0, max: Number.POSITIVE_INFINITY });
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function tokenize(text: string): Token[] {
  return [...text.matchAll(tokenPattern)].map(({ 0: found, index, groups }) => {
    const original = groups?.opaque ? "" : found.normalize("NFKC").toLowerCase();
    const word = translateKeywords(translateKeywords(original, "duration"), "durationContext");
    return { original, word, isTimestamp: found.startsWith("<t:"), start: index, end: index + found.length };
  });
}

/** Counts the tokens from `index` on that look like a duration. */
function countAttemptTokens(tokens: readonly Token[], index: number): number {
  const wordAt = (offset: number): string => tokens[index + offset]?.word ?? "";
  const [word, next] = [wordAt(0), wordAt(1)];
  const phrase = [0, 1, 2, 3].map(wordAt).join(" ");
  const period = periodPhrases.map((pattern) => pattern.exec(phrase)?.[0]).find(Boolean);
  if (period) return period.split(" ").length;
  if (/^temp(?:orary)?$/.test(word) && !temporaryThing.test(next)) return 1;
  if (/^(?:until|till?)$/.test(word)) {
    const offset = /^(?:the|this|after)$/.test(next) ? 2 : 1;
    if (isMoment(tokens[index + offset])) return offset + 1;
  }
  // As in `days:3`.
  const isFlag = /^(?:hours|days|weeks|months)$/.test(tokens[index]?.original ?? "") && !isNumber(wordAt(-1));
  if (isFlag && isNumber(next)) return 2;
  if (word === "for" && isNumber(next) && index + 2 === tokens.length) return 2;

  const length = countQuantityTokens(tokens, index);
  return length > 0 && !isNarrative(tokens, index, length) ? length : 0;
}

function isMoment(token: Token | undefined): boolean {
  if (!token) return false;
  return token.isTimestamp || moments.has(token.word) || month.test(token.word) || isNumber(token.word);
}

/** Whether a duration clearly describes what happened, rather than how long the punishment should last. */
function isNarrative(tokens: readonly Token[], index: number, length: number): boolean {
  const [amount, unit, after] = [tokens[index], tokens[index + length - 1], tokens[index + length]];
  if (!amount || !unit) return false;
  if (after?.word === "ago" || isAge(tokens, index, length)) return true;

  // A gap wider than one space contains punctuation, which starts a new clause.
  if (amount.start - (tokens[index - 1]?.end ?? 0) > 1) return false;
  const before = tokens.slice(Math.max(0, index - 4), index).map(({ word }) => word);
  const leadIn = before.join(" ");
  // "20 pings in 5 seconds" and "3 times a day" are rates, but "unban in 5 days" is a duration.
  const isBrief = (findUnitLength(unit.word) ?? day) < hour;
  const isAfterJoining = after?.word === "after" && tokens[index + length + 1]?.word === "joining";
  if (isBrief && isAfterJoining && index > 0 && !leadIn.endsWith("for")) return true;
  const isCounted = before.some(isNumber) && (leadIn.endsWith("s in") || (isBrief && leadIn.endsWith(" in")));
  return (
    isCounted ||
    narrativeLeadIn.test(leadIn) ||
    (/^an?$/.test(amount.word) && /(?:\d times|twice|times? in)$/.test(leadIn))
  );
}

/** As in "2 day old account" or "Konto ist 2 Tage alt". */
function isAge(tokens: readonly Token[], index: number, length: number): boolean {
  const [unit, after] = tokens.slice(index + length - 1, index + length + 1);
  if (!unit || !after || after.start - unit.end > 1) return false;
  if (unit.original === "y" && after.original === "o") return true;
  // "alt" is German for "old", but also an alt account.
  if (after.word !== "old" || (after.original !== "old" && unit.original === unit.word)) return false;
  // Where a duration is expected, "3 days old troll" may be a duration followed by a reason.
  const mayBeDuration = index === 0 || tokens[index - 1]?.word === "for";
  const noun = tokens[index + length + 1]?.word ?? "";
  return !mayBeDuration || (/^(?:hour|day|week|month|years?)$/.test(unit.original) && /^(?:acc\w*)?$/.test(noun));
}

/** Counts the tokens from `index` on that form an amount and a unit, allowing for a typo in either. */
function countQuantityTokens(tokens: readonly Token[], index: number): number {
  const [amount, ...rest] = tokens.slice(index, index + 3);
  if (!amount) return 0;
  const { word } = amount;
  const hasFiller = ["of", "more", "full", "whole", "business", "extra"].includes(rest[0]?.word ?? "");
  const unit = rest[Number(hasFiller)];
  const isLoneUnit = isSpelledUnit(amount) && !/^(?:min|tag|.*s)$/.test(amount.original) && rest[0]?.word !== "of";
  if ((isLoneUnit && (index === 0 || tokens[index - 1]?.word === "for")) || isRunTogether(word)) return 1;
  if (!unit) return 0;

  const length = hasFiller ? 3 : 2;
  if (isNumber(word)) {
    // Ignore digits in the middle of a word, as in a name or a code.
    const previous = tokens[index - 1];
    if (previous?.end === amount.start && !/^(?:for|ban|x|\W)$/.test(previous.word)) return 0;
    const isShortTypo = unit.start === amount.end && /^[dhw][a-z]$/.test(unit.word);
    const isUnit = findUnitLength(unit.word) || isShortTypo || isInformalUnit(unit) || isMistypedUnit(unit.original);
    return word.length <= maxDigits && isUnit ? length : 0;
  }
  const isArticle = /^an?$/.test(word) && unit.original === unit.word;
  if (isArticle || countWords.has(word) || otherCount.test(word)) {
    return isSpelledUnit(unit) || isInformalUnit(unit) || isMistypedUnit(unit.original) ? length : 0;
  }
  // "spamming for days" is not a typo for "four days".
  if (word === "the" || word === "on" || (word === "for" && index > 0)) return 0;
  const isMistypedCount = [...countWords.keys()].some((count) => isOneTypoFrom(word, count));
  return isMistypedCount && isSpelledUnit(unit) && unit.word.endsWith("s") ? length : 0;
}

const isNumber = (word: string): boolean => /^\d/.test(word);

const isInformalUnit = ({ original }: Token): boolean => /^(?:wk|hr|yr|mn|mths?|nights?)$/.test(original);

/** Excludes the singular "second", as in "a second account". */
function isSpelledUnit({ original, word }: Pick<Token, "original" | "word">): boolean {
  const unit = findUnitLength(word);
  return original.length >= 3 && unit !== undefined && (unit > second || word === "seconds");
}

/** As in `threedays` or `aweek`. */
function isRunTogether(word: string): boolean {
  return ["a", "an", ...countWords.keys()].some(
    (count) => word.startsWith(count) && /^(?:hour|day|week|month|year)s?$/.test(word.slice(count.length)),
  );
}

function isMistypedUnit(original: string): boolean {
  if (original.length < 3 || lookAlikes.has(original)) return false;
  const spellings = spelledUnits.flatMap((unit) => [unit, unit.slice(0, -1), ...listKeywordTranslations(unit)]);
  return spellings.some((unit) => unit.length >= 4 && isOneTypoFrom(original, unit));
}

/** Whether exactly one letter, other than the first, is wrong, missing, extra or swapped with its neighbor. */
function isOneTypoFrom(original: string, word: string): boolean {
  const at = [...original].findIndex((letter, index) => letter !== word[index]);
  if (at === -1) return original.length === word.length - 1;
  const [left, right] = [original.slice(at), word.slice(at)];
  const swapped = `${left.charAt(1)}${left.charAt(0)}${left.slice(2)}`;
  return (
    at > 0 &&
    (left.slice(1) === right.slice(1) || left.slice(1) === right || left === right.slice(1) || swapped === right)
  );
}
