export { formatPrefixAliases } from "../commands/prefix.ts";
export { findClosest } from "../text/closest.ts";
