import { languages } from "../../languages/index.ts";
import type { Language } from "../../languages/language.ts";

/** Edgewise's own languages other than English. They are large, and a bot that replies in English never needs them. */
export function listBuiltInLanguages(): readonly Language[] {
  return languages;
}
