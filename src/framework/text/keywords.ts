import { type Meaning, meanings, type Subject } from "../../languages/language.ts";
import { listBuiltInLanguages } from "./built-in-languages.lazy.ts";

/**
 * Translates the keywords for a subject into English, so that one parser handles every language: `3 tage` becomes `3
 * days`. The text must be lowercase. All languages are recognized, whatever the user's locale is.
 */
export function translateKeywords(text: string, subject: Subject): string {
  const candidates: readonly Meaning[] = meanings[subject];
  const translateWord = (word: string): string =>
    candidates.find((meaning) => listKeywordTranslations(meaning).includes(word)) ?? word;
  return text.normalize("NFC").replace(/[\p{L}\p{M}]+/gu, translateWord);
}

/** Lists a keyword's translations in every language other than English. */
export function listKeywordTranslations(meaning: Meaning): string[] {
  return listBuiltInLanguages().flatMap(({ typed }) => typed[meaning].split(" "));
}
