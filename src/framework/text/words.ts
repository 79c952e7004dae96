import { getVisibleText } from "./visible-text.ts";

/** These scripts put no spaces between words, so a word can start or end anywhere in them. */
const unspaced = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]`;
const wordCharacter = String.raw`(?:(?!${unspaced})[\p{L}\p{N}\p{M}])`;
const word = new RegExp(`${wordCharacter}+`, "gu");
const insideWord = new RegExp(`(?<=${wordCharacter})${wordCharacter}`, "uy");

/** Only the marks that are accents. Vowel signs in Hindi or Thai are kept, because they make a different word. */
const accents = /[\u0300-\u036f]|[\u0483-\u0489]|[\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|[\ufe20-\ufe2f]/g;
/** Unicode does not decompose these into a letter and a mark. */
const barredLetters: Readonly<Record<string, string>> = { ø: "o", ł: "l", đ: "d", ħ: "h" };

/** An entry such as `bit.ly`, `<@123>` or an ID is meant for the parts of a message that `getVisibleText` drops. */
const linkOrMarkup = /[./<*_~|`\\]|\d{17}/;

/** Most chat is plain ASCII, which needs none of the slower Unicode steps. */
const nonAscii = /[^\0-\x7f]/;
/** Any spacing other than a single space. */
const unusualSpacing = /[\s\u2800]{2,}|[^\S ]|\u2800/g;

function normalize(text: string): string {
  const visible = nonAscii.test(text)
    ? text
        .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
        .normalize("NFKC")
        .replaceAll("’", "'")
    : text;
  return visible.toLowerCase().replace(unusualSpacing, " ").trim();
}

/** Whether a character continues a word. In scripts without spaces, such as Chinese, none does. */
export function isWordCharacter(character: string): boolean {
  return character.search(word) === 0;
}

/** Removes the accents from lowercase text, but not the marks that make a different letter. */
export function removeAccents(folded: string): string {
  if (!nonAscii.test(folded)) return folded;
  // й is a letter of its own, and not an accented и.
  const split = folded.normalize("NFD").replaceAll("и\u0306", "й");
  return split
    .replace(accents, "")
    .replace(/[øłđħ]/g, (letter) => barredLetters[letter] ?? letter)
    .normalize("NFC");
}

/** A message, prepared once so that any number of word lists can search it. */
export interface SearchableText {
  readonly raw: string;
  readonly visible: string;
  readonly unaccented: string;
  readonly words: ReadonlySet<string>;
}

/** Prepares Discord markdown, such as the result of `readableText`, for a `WordMatcher`. */
export function prepareForSearch(markdown: string): SearchableText {
  const visible = normalize(getVisibleText(markdown));
  const unaccented = removeAccents(visible);
  let words: ReadonlySet<string> | undefined;
  return {
    raw: normalize(markdown),
    visible,
    unaccented,
    get words(): ReadonlySet<string> {
      words ??= new Set(unaccented.match(word));
      return words;
    },
  };
}

/** Splits a word list that has one entry per line, or entries separated by commas. */
export function splitWordList(list: string): string[] {
  return list.split(/[,，、\r\n\u2028]/).flatMap((entry) => entry.trim() || []);
}

/** Returns a list entry that occurs in the text, spelled as it was listed, or `undefined` if there is none. */
export type WordMatcher = (text: SearchableText) => string | undefined;

/** A word list entry, with its text normalized and its wildcards removed. */
export interface WordEntry {
  readonly entry: string;
  readonly text: string;
  readonly openStart: boolean;
  readonly openEnd: boolean;
  readonly searchIn: readonly Exclude<keyof SearchableText, "words">[];
}

/**
 * Builds a case-insensitive matcher for whole words and phrases in the visible text. `darn*`, `*darn` and `*darn*` also
 * match parts of words. An entry without accents ignores them. One with accents requires them, so that `año` does not
 * match `ano`.
 */
export function compileWordList(entries: readonly string[], { wildcards = true } = {}): WordMatcher {
  const terms = entries.map((entry) => parseWordEntry(entry, wildcards)).filter(({ text }) => text !== "");
  // Most terms are indexed by their first word, so a long list takes no longer to check than a short one.
  const byFirstWord = Map.groupBy(terms, (term) => getIndexWord(term) ?? "");
  const unindexed = byFirstWord.get("") ?? [];
  return (text) => {
    const isFound = (term: WordEntry): boolean => term.searchIn.some((view) => contains(text[view], term));
    for (const each of text.words) {
      const found = byFirstWord.get(each)?.find(isFound);
      if (found) return found.entry;
    }
    return unindexed.find(isFound)?.entry;
  };
}

/** Parses one entry of a word list, for building another kind of matcher. */
export function parseWordEntry(entry: string, wildcards = true): WordEntry {
  const folded = normalize(entry);
  // An asterisk is a wildcard only next to a letter or digit. In the emoticon `:*` it is literal.
  const openStart = wildcards && /^\*[\p{L}\p{N}]/u.test(folded);
  const openEnd = wildcards && /[\p{L}\p{N}\p{M}]\*$/u.test(folded);
  const text = folded.slice(openStart ? 1 : 0, openEnd ? -1 : undefined);
  const view = removeAccents(text) === text ? "unaccented" : "visible";
  return { entry, text, openStart, openEnd, searchIn: linkOrMarkup.test(text) ? [view, "raw"] : [view] };
}

/** Returns a word that any text containing the term must have, if there is one. */
function getIndexWord({ text, openStart, openEnd, searchIn }: WordEntry): string | undefined {
  return openStart || openEnd || searchIn.includes("raw") ? undefined : removeAccents(text).match(word)?.[0];
}

function contains(haystack: string, { text, openStart, openEnd }: WordEntry): boolean {
  for (let at = haystack.indexOf(text); at !== -1; at = haystack.indexOf(text, at + 1)) {
    if ((openStart || isBoundary(haystack, at)) && (openEnd || isBoundary(haystack, at + text.length))) return true;
  }
  return false;
}

function isBoundary(text: string, at: number): boolean {
  insideWord.lastIndex = at;
  return !insideWord.test(text);
}
