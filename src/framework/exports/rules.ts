export { runIfChatActivity } from "../events/chat-activity.ts";
export { inspectRoleList } from "../forms/role-list.ts";
export { takeEntries } from "../members/migration.ts";
export { respondToUserError } from "../requests/user-error-response.ts";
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
