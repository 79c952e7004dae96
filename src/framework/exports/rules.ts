export { takeEntries } from "../members/migration.ts";
export { sharedPlaceholders, type TemplateSubject } from "../text/shared-placeholders.ts";
export {
  assertKnownPlaceholders,
  fillTemplate,
  findPlaceholder,
  listPlaceholders,
  nameValue,
  type Placeholder,
  type PlaceholderValue,
  readPlaceholders,
  renderTemplate,
  type TemplateFormat,
  unknownPlaceholderError,
} from "../text/template.ts";
