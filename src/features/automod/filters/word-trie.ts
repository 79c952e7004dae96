import { isWordCharacter, parseWordEntry, removeAccents } from "edgewise/text";
import { listLookalikes } from "./lookalikes.ts";

/** A list entry that was found in a text. */
export interface WordMatch {
  readonly entry: string;
  readonly start: number;
  readonly end: number;
}

interface Term {
  readonly entry: string;
  readonly text: string;
  readonly openStart: boolean;
  readonly openEnd: boolean;
}

interface Node {
  /** By code point. */
  next?: Map<number, Node>;
  terms?: Term[];
}

interface Character {
  readonly isWord: boolean;
  /** The code points of the letters that it can stand for, including itself. */
  readonly readings: readonly number[];
  readonly text: string;
}

// biome-ignore format: a table
const substitutions: Readonly<Record<string, string>> = {
  // Leetspeak, and an asterisk in place of a vowel.
  0: "oо", 1: "il", 3: "eз", 4: "aч", 5: "s", 6: "б", 7: "t", 8: "b", 9: "g",
  "@": "aа", $: "s", "!": "i", "|": "il", "+": "t", "*": "aeiou",
  // The words of a phrase can be joined with punctuation.
  "-": " ", _: " ", ".": " ",
  // Latin letters that disguise a Cyrillic word.
  a: "а", b: "в", c: "с", e: "е", h: "н", k: "к", m: "м", o: "о", p: "р", t: "т", x: "х", y: "у",
};

/** At either end of a word, these are only punctuation. */
const punctuation = /^[!|+*]|[!|+*]$/g;
/** A word that is spelled entirely in one of these alphabets isn't a disguise for a word in another. */
const alphabets = [/^[\0-\x7f]+$/, /^(?=.*\p{L})[а-яёіїєґ\P{L}]+$/u, /^(?=.*\p{L})[\p{sc=Greek}\P{L}]+$/u];

const maxCachedCharacters = 5_000;
const asciiCharacters = Array.from({ length: 128 }, (_, code) => describeCharacter(String.fromCharCode(code)));
const otherCharacters = new Map<number, Character>();

/** Finds any number of words in one pass, however they are spelled. */
export class WordTrie {
  readonly #root: Node = {};
  /** For the entries that can start in the middle of a word. */
  readonly #openRoot: Node = {};

  constructor(entries: readonly string[]) {
    for (const entry of entries) this.#add(entry);
  }

  /** `text` must come from `simplify`. Without `wildcards`, every entry has to match whole words. */
  findAll(text: string, { wildcards = true } = {}): WordMatch[] {
    const letters: Character[] = [];
    for (const character of text) letters.push(getCharacter(toCodePoint(character)));
    const isWordAt = (index: number): boolean => index >= 0 && letters[index]?.isWord === true;
    const matches: WordMatch[] = [];

    const accept = (term: Term, start: number, end: number): void => {
      if (isWordAt(start - 1) && !(wildcards && term.openStart)) return;
      if (isWordAt(end) && !(wildcards && term.openEnd)) return;
      const found = letters
        .slice(start, end)
        .map((letter) => letter.text)
        .join("");
      if (isPlausible(found, term.text)) matches.push({ entry: term.entry, start, end });
    };

    const walk = (node: Node, start: number, at: number): void => {
      if (node.terms) for (const term of node.terms) accept(term, start, at);
      const character = letters[at];
      if (!character) return;
      for (const reading of character.readings) {
        const child = node.next?.get(reading);
        if (!child) continue;
        walk(child, start, at + 1);
        // Three or more of a letter can stand for one or two. Two can't stand for one, or "good" would match "god".
        const run = measureRun(letters, at);
        if (run < 3 || !/[\p{L}$]/u.test(character.text)) continue;
        walk(child, start, at + run);
        const doubled = child.next?.get(reading);
        if (doubled) walk(doubled, start, at + run);
      }
    };

    for (let start = 0; start < letters.length; start++) {
      if (!isWordAt(start - 1)) walk(this.#root, start, start);
      if (this.#openRoot.next) walk(this.#openRoot, start, start);
    }
    return matches;
  }

  #add(entry: string): void {
    const parsed = parseWordEntry(entry);
    const text = simplify(parsed.text);
    const letters = [...text];
    if (letters.length === 0) return;
    // An emoji or a Chinese word needs no space around it.
    const openStart = parsed.openStart || !isWordCharacter(letters[0] ?? "");
    const openEnd = parsed.openEnd || !isWordCharacter(letters.at(-1) ?? "");
    let node = openStart ? this.#openRoot : this.#root;
    for (const letter of letters) {
      node.next ??= new Map();
      const child = node.next.get(toCodePoint(letter)) ?? {};
      node.next.set(toCodePoint(letter), child);
      node = child;
    }
    node.terms = [...(node.terms ?? []), { entry, text, openStart, openEnd }];
  }
}

/** Removes stacked accents and shortens stretched letters, in text that `prepareForSearch` has normalized. */
export function simplify(text: string): string {
  const unmarked = /[^\0-\x7f]/.test(text) ? text.replace(/\p{M}+/gu, removeAccents) : text;
  return unmarked.replace(/(\D)\1{4,}/gu, "$1$1$1$1");
}

function toCodePoint(character: string): number {
  return character.codePointAt(0) ?? 0;
}

function getCharacter(codePoint: number): Character {
  const known = asciiCharacters[codePoint] ?? otherCharacters.get(codePoint);
  if (known) return known;
  const character = describeCharacter(String.fromCodePoint(codePoint));
  if (otherCharacters.size >= maxCachedCharacters) otherCharacters.clear();
  otherCharacters.set(codePoint, character);
  return character;
}

function describeCharacter(text: string): Character {
  const readings = [text, removeAccents(text), ...(substitutions[text] ?? ""), ...listLookalikes(text)];
  return { text, isWord: isWordCharacter(text), readings: [...new Set(readings.map(toCodePoint))] };
}

/** Returns how many times a letter is repeated, up to four, if `at` is where the repeats start. */
function measureRun(letters: readonly Character[], at: number): number {
  if (at > 0 && letters[at - 1] === letters[at]) return 1;
  let length = 1;
  while (length < 4 && letters[at + length] === letters[at]) length++;
  return length;
}

/** Rules out matches that are more likely to be a number, punctuation or a word in another language. */
function isPlausible(found: string, listed: string): boolean {
  if (found === listed) return true;
  const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  if (count(found, punctuation) > count(listed, punctuation)) return false;
  if (count(found, /\d/g) - count(listed, /\d/g) > listed.length / 2) return false;
  if (/^[\0-@[-`{-\x7f]+$/.test(found)) return false;
  return alphabets.every((alphabet) => !alphabet.test(found) || alphabet.test(removeAccents(listed)));
}
