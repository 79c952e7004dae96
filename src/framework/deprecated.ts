// Names from earlier releases, kept for other people's code. Nothing in this repository uses them.

export {
  /** @deprecated Use `awaitAll`. */
  awaitAll as allDone,
} from "../platform/await-all.ts";
export {
  /** @deprecated Use `classifyDatabaseError`. */
  classifyDatabaseError as databaseTroubleOf,
  /** @deprecated Use `getSqlState`. */
  getSqlState as sqlStateOf,
} from "../platform/database/client.ts";
export {
  /** @deprecated Use `ignoreDiscordErrors`. */
  ignoreDiscordErrors as unless,
} from "../platform/discord/errors.ts";
export {
  /** @deprecated Use `withThreadReopened`. */
  withThreadReopened as reopening,
} from "../platform/discord/threads.ts";
export {
  /** @deprecated Use `ExternalResponse`. */
  type ExternalResponse as OutsideResponse,
  /** @deprecated Use `fetchExternal`. */
  fetchExternal as fetchOutside,
} from "../platform/external/fetch.ts";
export {
  /** @deprecated Use `hashText`. */
  hashText as digestOf,
} from "../platform/text/hash.ts";
export {
  /** @deprecated Use `toStorableText`. */
  toStorableText as storable,
} from "../platform/text/storable.ts";
export {
  /** @deprecated Use `waitAtMost`. */
  waitAtMost as within,
} from "../platform/timeout.ts";
export {
  /** @deprecated Use `findUser`. */
  findUser as findPerson,
} from "./commands/lookup.ts";
export {
  /** @deprecated Use `findIdByName`. */
  findIdByName as idNamed,
} from "./commands/name-lookup.ts";
export {
  /** @deprecated Use `buildMemberContext`. */
  buildMemberContext as actingIn,
} from "./commands/on-behalf.ts";
export {
  /** @deprecated Use `findPrefixCommand`. */
  findPrefixCommand as findTyped,
  /** @deprecated Use `formatPrefixUsage`. */
  formatPrefixUsage as typedUsageOf,
  /** @deprecated Use `listPrefixOptions`. */
  listPrefixOptions as optionsInOrder,
  /** @deprecated Use `PrefixCall`. */
  type PrefixCall as TypedCall,
  /** @deprecated Use `PrefixOption`. */
  type PrefixOption as TypedOption,
} from "./commands/prefix.ts";
export {
  /** @deprecated Use `buildInviteUrl`. */
  buildInviteUrl as inviteUrlOf,
  /** @deprecated Use `buildRegistrations`. */
  buildRegistrations as registrationsOf,
  /** @deprecated Use `buildRegistrationsByScope`. */
  buildRegistrationsByScope as registrationsByReach,
  /** @deprecated Use `toServerRegistration`. */
  toServerRegistration as forOneServer,
} from "./commands/registration.ts";
export {
  /** @deprecated Use `listUsableCommands`. */
  listUsableCommands as usableCommands,
} from "./commands/run.ts";
export {
  /** @deprecated Use `buildTools`. */
  buildTools as toolsOf,
  /** @deprecated Use `parseToolInput`. */
  parseToolInput as toolInput,
} from "./commands/tool.ts";
export {
  /** @deprecated Use `formatCommandTitle`. */
  formatCommandTitle as titleOf,
  /** @deprecated Use `formatOptionLines`. */
  formatOptionLines as optionLinesOf,
  /** @deprecated Use `formatRequirements`. */
  formatRequirements as rulesOf,
  /** @deprecated Use `formatUsage`. */
  formatUsage as usageOf,
} from "./commands/usage.ts";
export {
  /** @deprecated Use `confirmationTimeout`. */
  confirmationTimeout as timeToConfirm,
} from "./components/confirmation.ts";
export {
  /** @deprecated Use `staleComponentError`. */
  staleComponentError as staleComponent,
} from "./components/custom-id.ts";
export {
  /** @deprecated Use `buildMenuPage`. */
  buildMenuPage as menuPage,
  /** @deprecated Use `findMenuPage`. */
  findMenuPage as menuPageOf,
  /** @deprecated Use `splitIntoMenuPages`. */
  splitIntoMenuPages as menuPages,
} from "./components/menu-pages.ts";
export type {
  /** @deprecated Use `DatabaseContext`. */
  DatabaseContext as Store,
  /** @deprecated Use `ViewContext`. */
  ViewContext as Viewer,
} from "./context.ts";
export {
  /** @deprecated Use `ChannelLocation`. */
  type ChannelLocation as Place,
  /** @deprecated Use `getChannelLocation`. */
  getChannelLocation as placeOf,
  /** @deprecated Use `isInChannels`. */
  isInChannels as isAmong,
  /** @deprecated Use `snowflakeAt`. */
  snowflakeAt as idAt,
} from "./entities.ts";
export {
  /** @deprecated Use `prefixError`. */
  prefixError as about,
  /** @deprecated Use `tryOrLog`. */
  tryOrLog as succeeds,
} from "./errors/failure.ts";
export {
  /** @deprecated Use `runUnlessInChannels`. */
  runUnlessInChannels as unlessIn,
  /** @deprecated Use `withChannelLocation`. */
  withChannelLocation as withPlace,
} from "./events/channel-location.ts";
export {
  /** @deprecated Use `getAttachments`. */
  getAttachments as attachmentsOf,
  /** @deprecated Use `isHumanMessage`. */
  isHumanMessage as isSpoken,
} from "./events/messages.ts";
export {
  /** @deprecated Use `getModalInput`. */
  getModalInput as inputOf,
  /** @deprecated Use `parseChanges`. */
  parseChanges as readChanges,
} from "./forms/changes.ts";
export {
  /** @deprecated Use `entryToList`. */
  entryToList as listOf,
  /** @deprecated Use `formatFieldValue`. */
  formatFieldValue as showBriefly,
  /** @deprecated Use `listFields`. */
  listFields as fieldsOf,
} from "./forms/control.ts";
export {
  /** @deprecated Use `postingPermissions`. */
  postingPermissions as posting,
} from "./forms/picker-fields.ts";
export {
  /** @deprecated Use `FormError`. */
  FormError as FormRefusal,
} from "./forms/values.ts";
export {
  /** @deprecated Use `checkGuards`. */
  checkGuards as passGuards,
} from "./guards/guards.ts";
export {
  /** @deprecated Use `computePermissions`. */
  computePermissions as permissionsOf,
  /** @deprecated Use `findMissingPermissions`. */
  findMissingPermissions as missingFrom,
} from "./guards/permissions.ts";
export {
  /** @deprecated Use `assertBotHasPermissions`. */
  assertBotHasPermissions as assertBotMay,
  /** @deprecated Use `canManageRole`. */
  canManageRole as mayManageRole,
  /** @deprecated Use `fetchRoleHierarchy`. */
  fetchRoleHierarchy as fetchStanding,
  /** @deprecated Use `hasServerPermission`. */
  hasServerPermission as holdsInServer,
  /** @deprecated Use `RoleHierarchy`. */
  type RoleHierarchy as Standing,
} from "./guards/role-hierarchy.ts";
export {
  /** @deprecated Use `detectImageFormat`. */
  detectImageFormat as imageFormatOf,
} from "./images/format.ts";
export {
  /** @deprecated Use `renderImage`. */
  renderImage as renderPicture,
  /** @deprecated Use `SvgImage`. */
  type SvgImage as Picture,
} from "./images/render.ts";
export {
  /** @deprecated Use `staggerAcrossGuilds`. */
  staggerAcrossGuilds as soonIn,
} from "./jobs/job.ts";
export {
  /** @deprecated Use `personalData`. */
  personalData as held,
} from "./members/data.ts";
export * from "./members/deprecated.ts";
export {
  /** @deprecated Use `dmsClosedCodes`. */
  dmsClosedCodes as directMessagesClosed,
} from "./replies/direct-message.ts";
export {
  /** @deprecated Use `buildRolePing`. */
  buildRolePing as pinging,
} from "./replies/notify.ts";
export {
  /** @deprecated Use `ReplyStream`. */
  ReplyStream as Outlet,
} from "./replies/reply-stream.ts";
export {
  /** @deprecated Use `buildChannelFailure`. */
  buildChannelFailure as failureInChannel,
  /** @deprecated Use `hideFormBehindButton`. */
  hideFormBehindButton as sealForm,
} from "./replies/reveal.ts";
export {
  /** @deprecated Use `unreachableMessageCodes`. */
  unreachableMessageCodes as messageOutOfReach,
} from "./replies/send.ts";
export {
  /** @deprecated Use `fetchUserUrl`. */
  fetchUserUrl as fetchTypedUrl,
  /** @deprecated Use `parseUserUrl`. */
  parseUserUrl as parseTypedUrl,
} from "./requests/user-url.ts";
export {
  /** @deprecated Use `fetchSettingsChanges`. */
  fetchSettingsChanges as settingsChanges,
  /** @deprecated Use `maxSettingsChanges`. */
  maxSettingsChanges as changesKept,
  /** @deprecated Use `operatorAuthorId`. */
  operatorAuthorId as byOperator,
} from "./settings/history.ts";
export {
  /** @deprecated Use `withServerLocale`. */
  withServerLocale as publicly,
} from "./settings/language.ts";
export {
  /** @deprecated Use `findSetupCommand`. */
  findSetupCommand as setUpCommandOf,
  /** @deprecated Use `loadSetupState`. */
  loadSetupState as learnSetUp,
} from "./settings/setup-state.ts";
export {
  /** @deprecated Use `cachedQuery`. */
  cachedQuery as mirror,
} from "./storage/cached-query.ts";
export {
  /** @deprecated Use `localMap`. */
  openSlot as stored,
} from "./storage/local.ts";
export {
  /** @deprecated Use `decodeTextFile`. */
  decodeTextFile as textOfFile,
  /** @deprecated Use `detectUnicodeEncoding`. */
  detectUnicodeEncoding as unicodeEncodingOf,
} from "./text/encoding.ts";
export {
  /** @deprecated Use `findHtmlTags`. */
  findHtmlTags as tagsInHtml,
  /** @deprecated Use `htmlToText`. */
  htmlToText as textOfHtml,
  /** @deprecated Use `resolveWebUrl`. */
  resolveWebUrl as webLink,
} from "./text/html.ts";
export {
  /** @deprecated Use `translateKeywords`. */
  translateKeywords as inEnglish,
} from "./text/keywords.ts";
export {
  /** @deprecated Use `normalizeName`. */
  normalizeName as foldName,
} from "./text/role-name.ts";
export {
  /** @deprecated Use `getLocalDate`. */
  getLocalDate as dateIn,
} from "./time/dates.ts";
export type * from "./variables/deprecated.ts";
