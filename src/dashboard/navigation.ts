import type { Feature } from "edgewise";
import { DefinitionError } from "edgewise/errors";
import type { LoadedPage, PageEntry } from "./page.ts";

/** The dashboard's own pages come before and after those of the features. */
const firstPages: readonly PageEntry[] = [
  { path: "", label: "Overview", load: () => import("./pages/overview.ts") },
  { path: "/settings", label: "Settings", load: () => import("./pages/settings.ts") },
];
const lastPages: readonly PageEntry[] = [
  { path: "/history", label: "History", load: () => import("./pages/history.ts") },
];

interface NavigationEntry extends PageEntry {
  /** The feature that added the page, unless it is one of the dashboard's own. */
  readonly feature?: Feature;
}

function listEntries(features: readonly Feature[]): NavigationEntry[] {
  const added = features.flatMap((feature) => (feature.dashboard?.pages ?? []).map((page) => ({ ...page, feature })));
  return [...firstPages, ...added, ...lastPages];
}

/** Throws if a page's path is malformed or already taken. */
export function verifyPages(features: readonly Feature[]): void {
  const entries = listEntries(features);
  for (const entry of entries) {
    const { path, feature } = entry;
    if (!feature) continue;
    const problem = `The "${feature.id}" feature has a dashboard page at "${path}"`;
    if (!/^\/[a-z\d-]+$/.test(path)) {
      throw new DefinitionError(
        `${problem}.`,
        'Use a slash followed by lowercase letters, digits or hyphens, such as "/polls".',
      );
    }
    const other = entries.find((each) => each !== entry && each.path === path);
    if (other)
      throw new DefinitionError(`${problem}, but the ${other.label} page is already there.`, "Choose another path.");
  }
}

/** Loads every page, in the order of the navigation. */
export function loadPages(features: readonly Feature[]): Promise<(LoadedPage & NavigationEntry)[]> {
  const pages = listEntries(features).map(async (entry) => {
    const loaded = await entry.load();
    const page = "default" in loaded ? loaded.default : loaded;
    const stray = page.endpoints.find(({ path }) => !`${path}/`.startsWith(`${entry.path}/`));
    if (stray) throw new Error(`The ${entry.label} page's endpoint "${stray.path}" must start with "${entry.path}"`);
    return { ...entry, ...page };
  });
  return Promise.all(pages);
}
