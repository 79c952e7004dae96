// The public API. Features import everything they need from here.

export { awaitAll } from "../platform/await-all.ts";
export { callsLeft, countedFetch, withCallBudget } from "../platform/call-budget.ts";
export type { Config } from "../platform/config.ts";
export { isAllowedGuild } from "../platform/config.ts";
export { classifyDatabaseError, type Database, getSqlState, lastDatabaseContact } from "../platform/database/client.ts";
export { totalRows } from "../platform/database/total-rows.ts";
export {
  type DiscordBlock,
  DiscordError,
  hasDiscordCode,
  ignoreDiscordErrors,
  isDiscordBlock,
} from "../platform/discord/errors.ts";
export { withThreadReopened } from "../platform/discord/threads.ts";
export { type ExternalResponse, fetchExternal, UpstreamError } from "../platform/external/fetch.ts";
export { buildUserAgent } from "../platform/external/user-agent.ts";
export {
  type MusicProblem,
  PORTAL_SWITCHES,
  type TrackInfo,
} from "../platform/link/protocol.ts";
export { clip } from "../platform/text/clip.ts";
export { hashText } from "../platform/text/hash.ts";
export { toStorableText } from "../platform/text/storable.ts";
export { sleep, waitAtMost, withTimeout } from "../platform/timeout.ts";
export { variableType } from "../platform/variables.ts";
export { createBot } from "./bot.ts";
export { type Command, command, group, messageCommand, userCommand } from "./commands/command.ts";
export { listTranslatedNames } from "./commands/localize.ts";
export { findChannel, findRole, findUser } from "./commands/lookup.ts";
export { findIdByName } from "./commands/name-lookup.ts";
export { actAs, actInServer, buildMemberContext, checkOnBehalf, runOnBehalf } from "./commands/on-behalf.ts";
export { option } from "./commands/options.ts";
export {
  findPrefixCommand,
  formatPrefixAliases,
  formatPrefixUsage,
  listPrefixOptions,
  type PrefixCall,
  type PrefixOption,
} from "./commands/prefix.ts";
export {
  buildInviteUrl,
  buildRegistrations,
  buildRegistrationsByScope,
  toServerRegistration,
} from "./commands/registration.ts";
export type { CommandInput, Route } from "./commands/route.ts";
export { listUsableCommands } from "./commands/run.ts";
export { findSaved, type SavedList, savedOption } from "./commands/saved-option.ts";
export { isBuiltInCommand, looksLikeServerCommand, registerServerCommands } from "./commands/server-commands.ts";
export { buildTools, parseToolInput, type Tool, type ToolSchema } from "./commands/tool.ts";
export { formatCommandTitle, formatOptionLines, formatRequirements, formatUsage } from "./commands/usage.ts";
export { type Button, button } from "./components/button.ts";
export { type Component, type ComponentContext, row } from "./components/component.ts";
export { confirmation, confirmationTimeout } from "./components/confirmation.ts";
export { staleComponentError } from "./components/custom-id.ts";
export { buildMenuPage, findMenuPage, pageState, splitIntoMenuPages } from "./components/menu-pages.ts";
export { type PageRange, pager } from "./components/pager.ts";
export { select } from "./components/select.ts";
export * from "./context.ts";
export * from "./deprecated.ts";
export * from "./entities.ts";
export { describeDiscordBlock, prefixError, reportFailure, tryOrLog } from "./errors/failure.ts";
export { isTransient, markTransient } from "./errors/transient.ts";
export { DisplayableError, isRefusal, ProcedureFailure, UserError } from "./errors/user-error.ts";
export { runUnlessInChannels, withChannelLocation } from "./events/channel-location.ts";
export { runIfChatActivity } from "./events/chat-activity.ts";
export type { EventHandlers, GuildEvent } from "./events/handlers.ts";
export { describeMessage, type ReadableMessage, readableText, withPostTitle } from "./events/message-text.ts";
export { getAttachments, isClaimed, isHumanMessage, refuseOnce } from "./events/messages.ts";
export { type Feature, isAvailable, isOffered } from "./feature.ts";
export { getModalInput, parseChanges } from "./forms/changes.ts";
export { type Entry, entryToList, type Field, formatFieldValue, listFields, refreshEntry } from "./forms/control.ts";
export { field } from "./forms/field.ts";
export { form } from "./forms/form.ts";
export { postingPermissions } from "./forms/picker-fields.ts";
export { inspectRoleList } from "./forms/role-list.ts";
export { type ServerMentions, serverMentions } from "./forms/server-mentions.ts";
export { createInspection, FormError } from "./forms/values.ts";
export { parseWrittenValues, type ValueProblem, type WrittenValues } from "./forms/written-values.ts";
export { assertUsableChannel, isChannelDeleted } from "./guards/channels.ts";
export { type Cooldown, spendCooldowns } from "./guards/cooldown.ts";
export { checkGuards, type Guards } from "./guards/guards.ts";
export {
  computePermissions,
  findMissingPermissions,
  isTimedOut,
  type Permission,
  permissionLabel,
} from "./guards/permissions.ts";
export {
  assertAutoAssignable,
  assertBotHasPermissions,
  assertGrantable,
  assertOutranks,
  assertSelfAssignable,
  canManageRole,
  fetchRoleHierarchy,
  fetchRoleHierarchyForRun,
  hasServerPermission,
  isStaffRole,
  type RoleHierarchy,
  roleExists,
} from "./guards/role-hierarchy.ts";
export { diagnose, findSettingsProblems } from "./health/diagnose.ts";
export { findDiscordBlock } from "./health/discord.ts";
export { readReports } from "./health/reports.ts";
export type { Gauge, Reports, StatusLine } from "./health/status.ts";
export { commonImageFormats, detectImageFormat } from "./images/format.ts";
export { embeddedImage, renderImage, type SvgImage } from "./images/render.ts";
export { type Svg, svg } from "./images/svg.ts";
export { drawableName, textLine } from "./images/text.ts";
export { type Continuation, continueJob, type Job, type JobContext, job, staggerAcrossGuilds } from "./jobs/job.ts";
export type { JobFailure, RetryPolicy } from "./jobs/retry.ts";
export { StepInterrupted } from "./jobs/steps.ts";
export { stuckJobStatus } from "./jobs/stuck.ts";
export { workQueue } from "./jobs/work-queue.ts";
export { loadGuild } from "./load-guild.ts";
export { changeRoles, type RoleChange, type RoleChangeResult } from "./members/change-roles.ts";
export { type MemberData, type MemberRecord, personalData } from "./members/data.ts";
export { fetchMember, fetchMemberPage, fetchVoiceChannel } from "./members/fetch.ts";
export type { MemberStateMigration } from "./members/migration.ts";
export { takeEntries } from "./members/migration.ts";
export {
  addNamesToMentions,
  cachedNameRecord,
  cacheName,
  loadNames,
  mentionWithCachedName,
  mentionWithName,
} from "./members/names.ts";
export { fetchEligibleMember, isRestricted } from "./members/restriction.ts";
export {
  featureRoleWarnings,
  findRoleProblems,
  type RoleAccess,
  type RoleUse,
  roleWarnings,
} from "./members/role-uses.ts";
export { withRolesLock } from "./members/roles-lock.ts";
export { memberScan } from "./members/scan.ts";
export { screeningRecord } from "./members/screening.ts";
export { memberSweep } from "./members/sweep.ts";
export {
  getVoiceSession,
  isVoiceChannelOccupied,
  listVoiceSessions,
  refreshVoiceSession,
  type VoiceSession,
  voiceRecord,
} from "./members/voice.ts";
export { directMessageStatus, dmsClosedCodes, sendDirectMessage } from "./replies/direct-message.ts";
export { DirectMessageWithheld, type DmPriority, withDmBudget } from "./replies/dm-limits.ts";
export { editWithFallback, sendWithFallback } from "./replies/fallback.ts";
export { alertAdmins, buildRolePing, checkPing } from "./replies/notify.ts";
export { findRoleToPing } from "./replies/ping-role.ts";
export { alertChannelField, publishField } from "./replies/posting-fields.ts";
export { type CommandResult, type FileToSend, isLater, type Message, toMessage, update } from "./replies/reply.ts";
export { replyJob } from "./replies/reply-job.ts";
export { type Origin, ReplyStream } from "./replies/reply-stream.ts";
export { buildChannelFailure, hideFormBehindButton } from "./replies/reveal.ts";
export {
  discardMessage,
  discardPost,
  editMessage,
  type SentMessage,
  sendMessage,
  unreachableMessageCodes,
} from "./replies/send.ts";
export { procedure } from "./requests/procedure.ts";
export { bearer, limitBody, type RouteScope, type Routes } from "./requests/routes.ts";
export type { SharedProcedure } from "./requests/shared-procedure.ts";
export { type SharedContext, sharedProcedure } from "./requests/shared-procedure.ts";
export { respondToUserError } from "./requests/user-error-response.ts";
export { fetchUserUrl, parseUserUrl } from "./requests/user-url.ts";
export { fetchServers, type ServerName } from "./servers.ts";
export type { CompanionStatus } from "./services/companion.ts";
export type { Count } from "./services/counters.ts";
export type { Outbox, OutboxBacklog } from "./services/outbox.ts";
export type { RunCount } from "./services/tally.ts";
export type { Translate } from "./services/translate.ts";
export { settingsChangedBy, settingsHistoryBy } from "./settings/authors.ts";
export { fetchSettingsChanges, maxSettingsChanges, operatorAuthorId, type SettingsChange } from "./settings/history.ts";
export { languageField, withServerLocale } from "./settings/language.ts";
export { type SectionValues, SettingsConflict } from "./settings/merge.ts";
export { type SettingsSection, settingsSection, switches as featureSwitches } from "./settings/section.ts";
export { serversWithSetting } from "./settings/servers.ts";
export { findSetupCommand, loadSetupState } from "./settings/setup-state.ts";
export { cachedList, type ListItem } from "./storage/cached-list.ts";
export { cachedQuery } from "./storage/cached-query.ts";
export { type Counter, counter } from "./storage/counter.ts";
export { type HasStorage, localMap, localValue } from "./storage/local.ts";
export { memoryValue } from "./storage/memory.ts";
export { type PersistedMap, type PersistedValue, persistedMap, persistedValue } from "./storage/persisted.ts";
export { findClosest } from "./text/closest.ts";
export { compactDuration, type DurationBounds, day, hour, minute, parseDuration, second } from "./text/duration.ts";
export { findDurationAttempt } from "./text/duration-in-text.ts";
export { decodeTextFile, detectUnicodeEncoding } from "./text/encoding.ts";
export { findHtmlTags, htmlToText, resolveWebUrl } from "./text/html.ts";
export { translateKeywords } from "./text/keywords.ts";
export { colors, excerpt, maskedLink, mention, plain, plainLine, timestamp } from "./text/markdown.ts";
export { normalizeName, parseRole, parseSavedRole, type SavedRole } from "./text/role-name.ts";
export { sharedPlaceholders, type TemplateSubject } from "./text/shared-placeholders.ts";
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
} from "./text/template.ts";
export { translator } from "./text/translate.ts";
export {
  compileWordList,
  prepareForSearch,
  type SearchableText,
  splitWordList,
  type WordMatcher,
} from "./text/words.ts";
export { addDays, getLocalDate, getToday, isTimeZone } from "./time/dates.ts";
export { formatWeeklyTime, nextWeekly, weeklyField } from "./time/weekly.ts";
export { defineVariables } from "./variables/define.ts";
export { urlVariable } from "./variables/url.ts";
