export { type DiscordBlock, isDiscordBlock } from "../../runtime/discord/errors.ts";
export { describeDiscordBlock } from "../errors/failure.ts";
export { DisplayableError } from "../errors/user-error.ts";
export { findDiscordBlock } from "../health/discord.ts";
