import type { Translate } from "edgewise";
import type { Action, Detector, FilterId, Hit, SettingsReader } from "./types.ts";

export * from "./types.ts";

/** A filter that is on. */
export interface FilterSummary {
  readonly filter: FilterId;
  /** What it catches with the current settings, such as "More than 6 messages in 5 seconds". */
  readonly description: string;
  readonly action: Action;
}

/** `saved` is what an earlier detector's `save` returned, perhaps with other settings or in an earlier release. */
export function createDetector(_settings: SettingsReader, _saved?: unknown): Detector {
  return { checkMessage: () => [], checkName: () => undefined, save: () => undefined };
}

export function listActiveFilters(_t: Translate, _settings: SettingsReader): FilterSummary[] {
  return [];
}

/** The filter's short name, such as "Blocked words". It is used as the reason of a case. */
export function formatFilter(_t: Translate, filter: FilterId): string {
  return filter;
}

/** The action that a filter takes, for hits that Discord's own AutoMod reports. */
export function getAction(_settings: SettingsReader, _filter: FilterId): Hit["action"] {
  return { kind: "delete" };
}
