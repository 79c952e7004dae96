// `edgewise/commands`: listing, describing and running the commands of other features.

export { listTranslatedNames } from "../commands/localize.ts";
export { findIdByName } from "../commands/name-lookup.ts";
export { actAs, actInServer, buildMemberContext, checkOnBehalf, runOnBehalf } from "../commands/on-behalf.ts";
export {
  findPrefixCommand,
  formatPrefixAliases,
  formatPrefixUsage,
  listPrefixOptions,
  type PrefixCall,
  type PrefixOption,
} from "../commands/prefix.ts";
export {
  buildInviteUrl,
  buildRegistrations,
  buildRegistrationsByScope,
  toServerRegistration,
} from "../commands/registration.ts";
export type { CommandInput, Route } from "../commands/route.ts";
export { isHiddenCommand } from "../commands/route.ts";
export { listUsableCommands } from "../commands/run.ts";
export { findSaved, type SavedList } from "../commands/saved-option.ts";
export {
  findNamesakeCall,
  getStaffCommandName,
  isBuiltInCommand,
  isServersOwnCommand,
  looksLikeServerCommand,
  registerServerCommands,
} from "../commands/server-commands.ts";
export { buildTools, parseToolInput, type Tool, type ToolSchema } from "../commands/tool.ts";
export { formatCommandTitle, formatOptionLines, formatRequirements, formatUsage } from "../commands/usage.ts";
export type { CompanionRequirement } from "../events/companion.ts";
export { spendCooldowns } from "../guards/cooldown.ts";
export {
  assertCanUseCommand,
  type CommandGrant,
  canUseCommand,
  coversCommand,
  hasCommandGrant,
} from "../guards/grants.ts";
export { checkGuards, passesPermissionGuards } from "../guards/guards.ts";
