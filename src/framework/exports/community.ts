export {
  cachedNameRecord,
  cacheEventName,
  cacheName,
  loadNames,
  mentionWithCachedName,
  mentionWithName,
} from "../members/names.ts";
export { editWithFallback, sendWithFallback } from "../replies/fallback.ts";
export { excerpt, maskedLink } from "../text/markdown.ts";
