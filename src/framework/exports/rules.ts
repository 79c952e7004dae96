export {
  compileWordList,
  prepareForSearch,
  type SearchableText,
  splitWordList,
  type WordMatcher,
} from "../text/words.ts";
