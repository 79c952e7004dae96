import { parseWordEntry, type SearchableText, type WordMatcher } from "edgewise/text";
import { simplify, WordTrie } from "./word-trie.ts";

/** Three or more single letters with gaps between them, as in "s p a m" or "s.p.a.m". */
const spacedLetters =
  /(?<![\p{L}\p{N}'])[\p{L}\p{RI}\d@$](?:[^\p{L}\p{RI}\p{N}@$']{1,3}[\p{L}\p{RI}\d@$](?![\p{L}\p{N}'])){2,}/gu;
/** A word with punctuation inside it, as in "sp.am". */
const punctuatedWord = /(?<![\p{L}\d])[\p{L}\d]+(?:[-._*~]{1,3}[\p{L}\d]+)+/gu;
const innerPunctuation = /(?<=\p{L})[-._*~]{1,3}(?=\p{L})/gu;

/** A server's object is restarted whenever chat pauses, so compiled lists are kept outside it. */
const compiled = new Map<string, WordMatcher>();
const maxCompiled = 16;

/**
 * Like `compileWordList`, but it also sees through look-alike letters, leetspeak, spacing and stretched letters. A match
 * doesn't count if it lies within one of the `exceptions`.
 */
export function compileBlockedWords(words: readonly string[], exceptions: readonly string[]): WordMatcher {
  if (words.length === 0) return () => undefined;
  const key = `${words.join()}\n${exceptions.join()}`;
  const matcher = compiled.get(key) ?? buildMatcher(words, exceptions);
  compiled.delete(key);
  compiled.set(key, matcher);
  const [oldest = ""] = compiled.keys();
  if (compiled.size > maxCompiled) compiled.delete(oldest);
  return matcher;
}

function buildMatcher(words: readonly string[], exceptions: readonly string[]): WordMatcher {
  const blocked = new WordTrie(words);
  const markupWords = words.filter((word) => parseWordEntry(word).searchIn.includes("raw"));
  const blockedInMarkup = markupWords.length > 0 ? new WordTrie(markupWords) : undefined;
  const allowed = new WordTrie(exceptions.flatMap((entry) => [entry, entry.replace(innerPunctuation, "")]));

  function search(trie: WordTrie, text: string, options?: { wildcards: boolean }): string | undefined {
    const matches = trie.findAll(text, options);
    if (matches.length === 0) return undefined;
    const isAllowed = markAllowed(allowed, text);
    return matches.find(({ start, end }) => isAllowed.subarray(start, end).includes(0))?.entry;
  }

  return ({ visible, raw }: SearchableText) => {
    const text = simplify(visible);
    const unspaced = text.replace(spacedLetters, joinLetters);
    const punctuated = /[-._*~]\S/.test(text) ? text.match(punctuatedWord) : undefined;
    const unpunctuated = punctuated?.join(" / ").replace(innerPunctuation, "");
    return (
      search(blocked, text) ??
      (unspaced === text ? undefined : search(blocked, simplify(unspaced))) ??
      // Joining "class.hit" makes new parts of words, so only whole words count here.
      (unpunctuated === undefined ? undefined : search(blocked, unpunctuated, { wildcards: false })) ??
      (blockedInMarkup && search(blockedInMarkup, simplify(raw)))
    );
  };
}

/** In "what a s c a m", the first letter is a word of its own, so both readings are kept. */
function joinLetters(spaced: string): string {
  const joined = spaced.replace(/[^\p{L}\p{RI}\d@$]/gu, "");
  return /^[aiu] /.test(spaced) ? `${joined} ${joined.slice(1)}` : joined;
}

/** Returns 1 for each character that is part of an allowed word, and 0 for the others. */
function markAllowed(allowed: WordTrie, text: string): Uint8Array {
  const letters = [...text];
  const marks = new Uint8Array(letters.length);
  const isUnmarkedLetter = (index: number): boolean => marks[index] === 0 && /\p{L}/u.test(letters[index] ?? "");
  for (const { entry, start, end } of allowed.findAll(text)) {
    marks.fill(1, start, end);
    // A wildcard allows the rest of the word too.
    if (entry.startsWith("*")) for (let index = start - 1; isUnmarkedLetter(index); index--) marks[index] = 1;
    if (entry.endsWith("*")) for (let index = end; isUnmarkedLetter(index); index++) marks[index] = 1;
  }
  return marks;
}
