import { cachedList, plainLine, UserError } from "edgewise";
import { type Site, siteTable } from "./schema.ts";

/** The most suggestions that Discord shows. */
const maxSites = 25;

/** Oldest first. Adding a site again replaces it, which is how it is renamed or made the default. */
export const sites = cachedList("wiki", siteTable, {
  savedAt: "createdAt",
  uniqueBy: "api",
  validate({ title }, others) {
    if (others.some((other) => other.title.toLowerCase() === title.toLowerCase())) {
      throw new UserError("This server already has a wiki named {title}. Choose a different name.", {
        title: plainLine(title),
      });
    }
    if (others.length >= maxSites) {
      throw new UserError("A server can have up to {max} wikis. Remove one with `/wikis remove` first.", {
        max: maxSites,
      });
    }
  },
});

export function findDefaultSite(all: readonly Site[]): Site | undefined {
  return all.findLast(({ preferred }) => preferred) ?? all[0];
}
