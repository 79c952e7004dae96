import type { Translate } from "edgewise";
import { resolveFilters } from "../settings.ts";
import { describeFilter } from "./describe.ts";
import { buildDetector } from "./detector.lazy.ts";
import { type Action, type Detector, type FilterId, filterIds, type SettingsReader } from "./types.ts";

export { formatFilter } from "./describe.ts";
export * from "./types.ts";

/** A filter that is on. */
export interface FilterSummary {
  readonly filter: FilterId;
  /** What it catches with the current settings, such as "More than 6 messages in 5 seconds". */
  readonly description: string;
  readonly action: Action;
}

/** `saved` is what an earlier detector's `save` returned, perhaps with other settings or in an earlier release. */
export function createDetector(settings: SettingsReader, saved?: unknown): Detector {
  const config = resolveFilters(settings);
  if (config) return buildDetector(config, saved);
  return { checkMessage: () => [], checkName: () => undefined, save: () => undefined };
}

/** Leaves out the word and link filters while their lists are empty. */
export function listActiveFilters(t: Translate, settings: SettingsReader): FilterSummary[] {
  const config = resolveFilters(settings);
  if (!config) return [];
  return filterIds.flatMap((filter) => {
    const action = config.actions[filter];
    if (filter === "words" && config.words.length === 0) return [];
    if (filter === "links" && config.blockedDomains.length === 0 && !config.blockOtherLinks) return [];
    return action ? { filter, description: describeFilter(t, config, filter), action } : [];
  });
}

/** The action that a filter takes, for hits that Discord's own AutoMod reports. */
export function getAction(settings: SettingsReader, filter: FilterId): Action {
  return resolveFilters(settings)?.actions[filter] ?? { kind: "delete" };
}
