import { plainLine, UserError } from "edgewise";
import { compileWordList, prepareForSearch, type SearchableText, splitWordList, type WordMatcher } from "edgewise/text";
import * as z from "zod";
import type { TriggerEvent } from "./trigger-event.ts";

/** Limits the size of a compiled pattern, and therefore the matching work per character. */
const maxProgramSize = 500;
const maxPatternLength = 1000;

type MessageText = Pick<TriggerEvent, "text" | "content">;

/** The fields of the "Message contains" trigger. */
export const textSearch = z.object({ match: z.enum(["word", "phrase", "regex"]).default("word"), text: z.string() });
type TextSearch = z.output<typeof textSearch>;

/** Every rule searches the same message, so its normalized text is computed only once. */
const prepared = new WeakMap<MessageText, SearchableText>();

export function getSearchableText(message: MessageText): SearchableText {
  const text = prepared.get(message) ?? prepareForSearch(message.text ?? "");
  prepared.set(message, text);
  return text;
}

export async function compileSearch(search: TextSearch): Promise<(message: MessageText) => boolean> {
  if (search.match === "regex") {
    const matches = await compilePattern(search.text);
    // Also test the content alone, so that ^ and $ still work when the text includes a title or a sticker name.
    return ({ text = "", content }) => matches(text) || (content !== undefined && matches(content));
  }
  const find = compileWords(search);
  return (message) => find(getSearchableText(message)) !== undefined;
}

/** Commas and asterisks in a phrase are literal. A phrase with several lines is treated as a pasted word list. */
export function compileWords({ match, text }: TextSearch): WordMatcher {
  const isList = match === "word" || /[\r\n]/.test(text);
  return isList ? compileWordList(splitWordList(text)) : compileWordList([text], { wildcards: false });
}

/** Uses RE2, which never backtracks, so matching takes linear time for any pattern. */
export async function compilePattern(pattern: string): Promise<(text: string) => boolean> {
  if (pattern.length > maxPatternLength) {
    throw new UserError("Must be at most {most} characters long.", { most: maxPatternLength });
  }
  const { RE2JS, RE2JSException } = await import("re2js");
  try {
    const compiled = RE2JS.compile(pattern, RE2JS.CASE_INSENSITIVE);
    if (compiled.programSize() > maxProgramSize) {
      throw new UserError("That pattern is too complex. Use smaller repeat counts, or split it into two rules.");
    }
    return (text) => compiled.test(text);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new UserError("Invalid regular expression ({reason}). Lookarounds and backreferences aren't supported.", {
      reason: plainLine(error.message.replace("error parsing regexp: ", "")),
    });
  }
}
