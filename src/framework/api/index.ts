// The `edgewise` package: what most features need. Rarer needs are under subpaths, one for each file in this folder.

export type { Config } from "../../platform/config.ts";
export { DiscordError, hasDiscordCode, ignoreDiscordErrors } from "../../platform/discord/errors.ts";
export { clip } from "../../platform/text/clip.ts";
export { variableType } from "../../platform/variables.ts";
export { defineBot } from "../bot.ts";
export { type Command, command, group, type Hooks, messageCommand, userCommand } from "../commands/command.ts";
export { findChannel, findRole, findUser } from "../commands/lookup.ts";
export { option } from "../commands/options.ts";
export { savedOption } from "../commands/saved-option.ts";
export { type Button, button, linkButton } from "../components/button.ts";
export { type Component, type ComponentContext, row } from "../components/component.ts";
export { confirmation } from "../components/confirmation.ts";
export { staleComponentError } from "../components/custom-id.ts";
export { type PageRange, pager } from "../components/pager.ts";
export { select } from "../components/select.ts";
export {
  type AppContext,
  type Awaitable,
  type CallerContext,
  type DatabaseContext,
  type GuildContext,
  isInServer,
  type MemberContext,
  type PlanContext,
  type ViewContext,
} from "../context.ts";
export {
  type Attachment,
  type Channel,
  chatChannelTypes,
  createdAt,
  displayName,
  type Member,
  type Mentionable,
  type Person,
  type PostedMessage,
  postChannelTypes,
  type Role,
  snowflake,
} from "../entities.ts";
export { reportFailure, tryOrLog } from "../errors/failure.ts";
export { UserError } from "../errors/user-error.ts";
export type { EventHandlers, GuildEvent } from "../events/handlers.ts";
export { isHumanMessage } from "../events/messages.ts";
export type { Feature } from "../feature.ts";
export { field } from "../forms/field.ts";
export type { Form } from "../forms/form.ts";
export { form } from "../forms/form.ts";
export { postingPermissions } from "../forms/picker-fields.ts";
export type { Cooldown } from "../guards/cooldown.ts";
export type { Guards } from "../guards/guards.ts";
export type { Permission } from "../guards/permissions.ts";
export type { StatusLine } from "../health/status.ts";
export { type JobContext, job } from "../jobs/job.ts";
export { workQueue } from "../jobs/work-queue.ts";
export { changeRoles } from "../members/change-roles.ts";
export { type MemberData, type MemberRecord, personalData } from "../members/data.ts";
export { sendDirectMessage } from "../replies/direct-message.ts";
export { type CommandResult, type FileToSend, type Message, update } from "../replies/reply.ts";
export { editMessage, type SentMessage, sendMessage } from "../replies/send.ts";
export type { Translate } from "../services/translate.ts";
export { withServerLocale } from "../settings/language.ts";
export { type SettingsSection, settingsSection } from "../settings/section.ts";
export { cachedList, type ListItem } from "../storage/cached-list.ts";
export { cachedQuery } from "../storage/cached-query.ts";
export { counter } from "../storage/counter.ts";
export { localMap, localValue } from "../storage/local.ts";
export { memoryValue } from "../storage/memory.ts";
export { persistedMap, persistedValue } from "../storage/persisted.ts";
export { day, hour, minute, parseDuration, second } from "../text/duration.ts";
export { colors, mention, plain, plainLine, timestamp } from "../text/markdown.ts";
export { defineVariables } from "../variables/define.ts";
export { urlVariable } from "../variables/url.ts";
