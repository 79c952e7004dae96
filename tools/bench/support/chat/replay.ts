import {
  createDetector,
  type Hit,
  type ScannedMessage,
  type SettingsReader,
} from "../../../../src/features/automod/filters/index.ts";
import { readSection } from "../../../../src/framework/settings/section.ts";

/** Settings as they would be stored, by section ID. The preset is `standard` unless they say otherwise. */
export function settingsFrom(stored: Readonly<Record<string, unknown>> = {}): SettingsReader {
  const sections: Readonly<Record<string, unknown>> = { automod: { preset: "standard" }, ...stored };
  return {
    get(section) {
      const { values, invalid } = readSection(section, sections[section.id]);
      if (invalid) throw new Error(`Invalid settings in ${section.id}: ${invalid.join(", ")}`);
      return values;
    },
  };
}

export interface Outcome {
  readonly hits: readonly Hit[];
  readonly deleted: readonly ScannedMessage[];
  readonly punishedIds: ReadonlySet<string>;
}

/** Runs messages through one detector, in order of time. */
export function replay(messages: readonly ScannedMessage[], settings = settingsFrom()): Outcome {
  const detector = createDetector(settings);
  const hits = messages.toSorted((a, b) => a.at - b.at).flatMap((message) => detector.checkMessage(message));
  const deletedIds = new Set(hits.flatMap((hit) => hit.messages.map(({ id }) => id)));
  return {
    hits,
    deleted: messages.filter(({ id }) => deletedIds.has(id)),
    punishedIds: new Set(hits.flatMap(({ action, offenderIds }) => (action.kind === "delete" ? [] : offenderIds))),
  };
}
