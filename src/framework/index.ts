// All that a feature needs comes from here.

export { allDone } from "../platform/all-done.ts";
export { isAllowedGuild } from "../platform/config.ts";
export { type Database, databaseTroubleOf, lastDatabaseContact, sqlStateOf } from "../platform/database/client.ts";
export { totalRows } from "../platform/database/total-rows.ts";
export { type DiscordBlock, DiscordError, hasDiscordCode, isDiscordBlock, unless } from "../platform/discord/errors.ts";
export { reopening } from "../platform/discord/threads.ts";
export {
  type EventMember,
  type EventUser,
  type MusicProblem,
  PORTAL_SWITCHES,
  type TrackInfo,
} from "../platform/link/protocol.ts";
export { fetchOutside, type OutsideResponse, UpstreamError } from "../platform/outside/fetch.ts";
export { buildUserAgent } from "../platform/outside/user-agent.ts";
export { clip } from "../platform/text/clip.ts";
export { digestOf } from "../platform/text/digest.ts";
export { sleep, within, withTimeout } from "../platform/timeout.ts";
export { createBot } from "./bot.ts";
export { type Command, command, group, messageCommand, userCommand } from "./commands/command.ts";
export { findChannel, findPerson, findRole } from "./commands/lookup.ts";
export { idNamed } from "./commands/names.ts";
export { actAs, actInServer, actingIn, checkOnBehalf, runOnBehalf } from "./commands/on-behalf.ts";
export { option } from "./commands/options.ts";
export { forOneServer, inviteUrlOf, registrationsByReach, registrationsOf } from "./commands/registration.ts";
export type { CommandInput, Route } from "./commands/route.ts";
export { usableCommands } from "./commands/run.ts";
export { findSaved, type SavedList, savedOption } from "./commands/saved-option.ts";
export { isBuiltInCommand, looksLikeServerCommand, registerServerCommands } from "./commands/server-commands.ts";
export { type Tool, type ToolSchema, toolInput, toolsOf } from "./commands/tool.ts";
export { findTyped, optionsInOrder, type TypedCall, type TypedOption, typedUsageOf } from "./commands/typed.ts";
export { optionLinesOf, rulesOf, titleOf, usageOf } from "./commands/usage.ts";
export { type Button, button } from "./components/button.ts";
export { type Component, type ComponentContext, row } from "./components/component.ts";
export { confirmation, timeToConfirm } from "./components/confirmation.ts";
export { staleComponent } from "./components/custom-id.ts";
export { type PageRange, pager } from "./components/pager.ts";
export { menuPage, menuPageOf, menuPages, pageState } from "./components/paging.ts";
export { select } from "./components/select.ts";
export * from "./context.ts";
export * from "./entities.ts";
export { about, describeDiscordBlock, reportFailure, succeeds } from "./errors/failure.ts";
export { DisplayableError, isRefusal, ProcedureFailure, UserError } from "./errors/user-error.ts";
export type { CompanionStatus } from "./events/companion.ts";
export type { EventHandlers, GuildEvent } from "./events/handlers.ts";
export { describeMessage, type ReadableMessage, readableText, withPostTitle } from "./events/message-text.ts";
export { attachmentsOf, isClaimed, isSpoken, refuseOnce } from "./events/messages.ts";
export { unlessIn, withPlace } from "./events/place.ts";
export { type Feature, isAvailable, isOffered } from "./feature.ts";
export { inputOf, readChanges } from "./forms/changes.ts";
export { type Entry, type Field, fieldsOf, listOf, refreshEntry, showBriefly } from "./forms/control.ts";
export { field } from "./forms/field.ts";
export { form } from "./forms/form.ts";
export { posting } from "./forms/picker-fields.ts";
export { type ServerMentions, serverMentions } from "./forms/server-mentions.ts";
export { createInspection, FormRefusal } from "./forms/values.ts";
export { readWrittenValues, type ValueProblem, type WrittenValues } from "./forms/written-values.ts";
export { assertUsableChannel } from "./guards/channels.ts";
export { type Cooldown, spendCooldowns } from "./guards/cooldown.ts";
export { type Guards, passGuards } from "./guards/guards.ts";
export { isTimedOut, missingFrom, type Permission, permissionLabel, permissionsOf } from "./guards/permissions.ts";
export {
  assertAutoAssignable,
  assertBotMay,
  assertGrantable,
  assertOutranks,
  assertSelfAssignable,
  fetchStanding,
  holdsInServer,
  isStaffRole,
  mayManageRole,
  roleExists,
  type Standing,
} from "./guards/standing.ts";
export { diagnose } from "./health/diagnose.ts";
export { findDiscordBlock } from "./health/discord.ts";
export { readReports } from "./health/reports.ts";
export type { Gauge, Reports, RunCount, StatusLine } from "./health/status.ts";
export { type Job, type JobContext, job, soonIn } from "./jobs/job.ts";
export { workQueue } from "./jobs/work-queue.ts";
export { held, type MemberData, type MemberRecord } from "./members/data.ts";
export {
  addNamesToMentions,
  cachedNameRecord,
  cacheEventName,
  cacheName,
  loadNames,
  mentionWithCachedName,
  mentionWithName,
} from "./members/names.ts";
export { assertMayTakeRoles, isRestricted, type RoleHolder, withRolesLock } from "./members/restriction.ts";
export {
  featureRoleWarnings,
  findRoleProblems,
  type RoleAccess,
  type RoleUse,
  roleWarnings,
} from "./members/role-uses.ts";
export { fetchStandingForRun, giveRole, takeRole } from "./members/roles.ts";
export {
  fetchMemberPage,
  fetchMemberState,
  fetchVoiceChannel,
  type MemberState,
  stateOfMember,
} from "./members/state.ts";
export { memberSweep } from "./members/sweep.ts";
export { commonImageFormats, imageFormatOf } from "./pictures/format.ts";
export { embeddedImage, type Picture, renderPicture } from "./pictures/render.ts";
export { type Svg, svg } from "./pictures/svg.ts";
export { drawableName, textLine } from "./pictures/text.ts";
export { directMessageStatus, directMessagesClosed, sendDirectMessage } from "./replies/direct-message.ts";
export { DirectMessageWithheld, type DmPriority, withDmBudget } from "./replies/dm-limits.ts";
export { editWithFallback, sendWithFallback } from "./replies/fallback.ts";
export { replyJob } from "./replies/later.ts";
export { alertAdmins, checkPing, pinging } from "./replies/notify.ts";
export { type Origin, Outlet } from "./replies/outlet.ts";
export { findRoleToPing } from "./replies/ping-role.ts";
export { type CommandResult, type FileToSend, isLater, type Message, toMessage, update } from "./replies/reply.ts";
export { failureInChannel, sealForm } from "./replies/reveal.ts";
export {
  discardMessage,
  discardPost,
  editMessage,
  messageOutOfReach,
  type SentMessage,
  sendMessage,
} from "./replies/send.ts";
export { procedure } from "./requests/procedure.ts";
export { bearer, limitBody, type RouteScope, type Routes } from "./requests/routes.ts";
export { type SharedContext, sharedProcedure } from "./requests/shared-procedure.ts";
export { fetchTypedUrl, parseTypedUrl } from "./requests/typed-url.ts";
export { fetchServers, type ServerName } from "./servers.ts";
export { settingsChangedBy, settingsHistoryBy } from "./settings/authors.ts";
export { byOperator, changesKept, type SettingsChange, settingsChanges } from "./settings/history.ts";
export { languageField, publicly } from "./settings/language.ts";
export { type SectionValues, SettingsConflict } from "./settings/merge.ts";
export { type SettingsSection, settingsSection, switches as featureSwitches } from "./settings/section.ts";
export { serversWithSetting } from "./settings/servers.ts";
export { learnSetUp, setUpCommandOf } from "./settings/set-up.ts";
export { type Count, type Counter, counter } from "./storage/counter.ts";
export { mirror } from "./storage/mirror.ts";
export { type HasStorage, stored } from "./storage/stored.ts";
export { compactDuration, type DurationBounds, day, hour, minute, parseDuration, second } from "./text/duration.ts";
export { findDurationAttempt } from "./text/duration-in-text.ts";
export { textOfFile, unicodeEncodingOf } from "./text/encoding.ts";
export { tagsInHtml, textOfHtml, webLink } from "./text/html.ts";
export { colors, excerpt, maskedLink, mention, plain, plainLine, timestamp } from "./text/markdown.ts";
export { foldName, parseRole, parseSavedRole, type SavedRole } from "./text/role-name.ts";
export { storable } from "./text/storable.ts";
export { type Translate, translator } from "./text/translate.ts";
export { inEnglish } from "./text/typed-words.ts";
export {
  compileWordList,
  prepareForSearch,
  type SearchableText,
  splitWordList,
  type WordMatcher,
} from "./text/words.ts";
export { addDays, dateIn } from "./time/dates.ts";
export { formatWeeklyTime, nextWeekly, weeklyField } from "./time/weekly.ts";
