import { languages } from "../../languages/index.ts";
import { type Meaning, meanings, type Subject } from "../../languages/language.ts";

/**
 * Lower-case input with any language's words on a subject put into English, so that one parser reads them all:
 * `3 tage` becomes `3 days`. Whoever types it is understood, whatever their Discord is set to.
 */
export function translateKeywords(text: string, subject: Subject): string {
  const candidates: readonly Meaning[] = meanings[subject];
  const meaningOf = (word: string): string =>
    candidates.find((meaning) => listKeywordTranslations(meaning).includes(word)) ?? word;
  return text.normalize("NFC").replace(/[\p{L}\p{M}]+/gu, meaningOf);
}

/** The words for a meaning in all other languages. */
export function listKeywordTranslations(meaning: Meaning): string[] {
  return languages.flatMap(({ typed }) => typed[meaning].split(" "));
}
