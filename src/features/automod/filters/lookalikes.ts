import { confusablesMap } from "confusables";
import { removeAccents } from "edgewise/text";

/** The library also lists letters from scripts such as Japanese and Thai, which would turn ordinary words into English. */
const borrowedForDisguise =
  /[\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Coptic}\p{sc=Cherokee}\p{sc=Canadian_Aboriginal}\p{sc=Lisu}\p{S}]/u;
/** Letters in their own right in German, Icelandic and Turkish. */
const ordinaryLetters = "ßþðı";
/** Small capitals and symbols that the library lacks. */
const additions: Readonly<Record<string, string>> = { ꜰ: "f", ǫ: "q", "¢": "c" };

/** Lists the Latin letters that a lowercase character looks like, or looked like as a capital. */
export function listLookalikes(character: string): string[] {
  if (character < "\x80" || ordinaryLetters.includes(character) || !borrowedForDisguise.test(character)) return [];
  const unaccented = removeAccents(character);
  if (unaccented < "\x80") return [unaccented];
  const letters = [
    additions[character],
    confusablesMap.get(character),
    confusablesMap.get(character.toUpperCase()),
  ].flatMap((letter) => (letter?.length === 1 ? letter.toLowerCase() : []));
  // The library lists every vertical stroke as an l.
  return letters.includes("l") ? [...letters, "i"] : letters;
}

/** Replaces each look-alike with a Latin letter. The result is only for comparing one text with another. */
export function foldLookalikes(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => confusablesMap.get(character)?.toLowerCase() ?? character);
}
