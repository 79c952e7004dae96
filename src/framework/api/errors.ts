// `edgewise/errors`: telling one kind of failure from another.

export { classifyDatabaseError, getSqlState } from "../../platform/database/client.ts";
export { type DiscordBlock, isDiscordBlock } from "../../platform/discord/errors.ts";
export { DefinitionError } from "../errors/definition-error.ts";
export { describeDiscordBlock, prefixError } from "../errors/failure.ts";
export { isTransient, markTransient } from "../errors/transient.ts";
export { DisplayableError, isRefusal, ProcedureFailure } from "../errors/user-error.ts";
export { FormError } from "../forms/values.ts";
export { SettingsConflict } from "../settings/merge.ts";
