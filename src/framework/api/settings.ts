// `edgewise/settings`: reading and editing the settings of other features.

export { isAvailable, isOffered } from "../feature.ts";
export { getModalInput, parseChanges } from "../forms/changes.ts";
export { type Entry, entryToList, type Field, formatFieldValue, listFields, refreshEntry } from "../forms/control.ts";
export { type ServerMentions, serverMentions } from "../forms/server-mentions.ts";
export { createInspection } from "../forms/values.ts";
export { parseWrittenValues, type ValueProblem, type WrittenValues } from "../forms/written-values.ts";
export { settingsChangedBy, settingsHistoryBy } from "../settings/authors.ts";
export {
  fetchSettingsChanges,
  maxSettingsChanges,
  operatorAuthorId,
  type SettingsChange,
} from "../settings/history.ts";
export { languageField } from "../settings/language.ts";
export type { SectionValues } from "../settings/merge.ts";
export { isServerOwnerOnly } from "../settings/owner-only.ts";
export { switches as featureSwitches } from "../settings/section.ts";
export { findSetupCommand, loadSetupState } from "../settings/setup-state.ts";
