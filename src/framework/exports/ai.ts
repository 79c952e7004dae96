export { listTranslatedNames } from "../commands/localize.ts";
export { formatPrefixAliases } from "../commands/prefix.ts";
export { findClosest } from "../text/closest.ts";
