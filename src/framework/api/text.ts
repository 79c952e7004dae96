// `edgewise/text`: templates, word lists, HTML and other text that people write.

export { hashText } from "../../platform/text/hash.ts";
export { toStorableText } from "../../platform/text/storable.ts";
export { findClosest } from "../text/closest.ts";
export { compactDuration, type DurationBounds } from "../text/duration.ts";
export { findDurationAttempt } from "../text/duration-in-text.ts";
export { decodeTextFile, detectUnicodeEncoding } from "../text/encoding.ts";
export { findHtmlTags, htmlToText, resolveWebUrl } from "../text/html.ts";
export { translateKeywords } from "../text/keywords.ts";
export type { Translation, Translations } from "../text/languages.ts";
export { excerpt, maskedLink } from "../text/markdown.ts";
export { sharedPlaceholders, type TemplateSubject } from "../text/shared-placeholders.ts";
export {
  assertKnownPlaceholders,
  fillTemplate,
  findPlaceholder,
  listPlaceholders,
  nameValue,
  type Placeholder,
  type PlaceholderValue,
  readPlaceholders,
  renderTemplate,
  type TemplateFormat,
  unknownPlaceholderError,
} from "../text/template.ts";
export { translator } from "../text/translate.ts";
export {
  compileWordList,
  isWordCharacter,
  parseWordEntry,
  prepareForSearch,
  removeAccents,
  type SearchableText,
  splitWordList,
  type WordEntry,
  type WordMatcher,
} from "../text/words.ts";
