// `edgewise/dashboard`: what a feature needs to build a page of the dashboard.

export { assertCanUse, runCommand } from "./commands.ts";
export { type Choice, fetchChannelChoices } from "./directory.ts";
export {
  type AdminContext,
  type Endpoint,
  type FeatureDashboard,
  get,
  type JsonResponse,
  type Page,
  type PageEntry,
  type PageRequest,
  post,
  type Redirect,
  type View,
} from "./page.ts";
export { barChart } from "./ui/chart.ts";
export {
  button,
  checkbox,
  checkboxGroup,
  type FieldProps,
  form,
  hidden,
  parseUserIds,
  selectField,
  switchButton,
  textArea,
  textField,
  withUnknown,
} from "./ui/forms.ts";
export { type Attributes, attributes, type Html, html, icon } from "./ui/html.ts";
export type { IconNode } from "./ui/icons.ts";
/** The icons that the dashboard itself uses. `icon` draws any other from the `lucide` package too. */
export * as icons from "./ui/icons.ts";
export { dateTime, markdown } from "./ui/markdown.ts";
export { badge, card, emptyState, notice, pagination, parsePageRange, type Tone, table } from "./ui/parts.ts";
export { readSection, type SectionInputs, type SubmittedSection, sectionInputs } from "./ui/settings-form.ts";
