import type { AppContext } from "../framework/context.ts";
import type { Bot } from "../framework/services/bot.ts";
import { defaultLocale, translator } from "../framework/text/translate.ts";
import { type Config, listSecrets, parseConfig } from "../platform/config.ts";
import { DiscordBlocks } from "../platform/discord/blocks.ts";
import { connectDiscord } from "../platform/discord/client.ts";
import { createLogger, type Logger } from "../platform/log.ts";
import type { ObjectStorage } from "../platform/object-storage.ts";
import type { Env } from "./env.ts";
import { fetchCompanionStatus } from "./link/status.ts";
import { stubFor } from "./stubs.ts";

const parsed = new WeakMap<object, { config: Config; log: Logger }>();

/** The variables and the logger, made once per isolate. Throws `ConfigError`. */
export function configure(env: object): { config: Config; log: Logger } {
  let known = parsed.get(env);
  if (!known) {
    const config = parseConfig(env);
    known = { config, log: createLogger(config.LOG_LEVEL, listSecrets(config)) };
    parsed.set(env, known);
  }
  return known;
}

/** Make one per request or object: the Discord client's queues cannot be shared between requests. */
export function createAppContext(bot: Bot, env: Env, storage?: ObjectStorage): AppContext {
  const { config, log } = configure(env);
  const discordBlocks = new DiscordBlocks(config, storage);
  return {
    bot,
    config,
    log,
    discord: connectDiscord(config, discordBlocks),
    discordBlocks,
    t: translator(defaultLocale),
    callGuild: (guildId, name, input) => stubFor(env, "GUILD", guildId).runProcedure(name, input),
    callShared: (object, name, input) => stubFor(env, "SHARED", object).runProcedure(name, input),
    companionStatus: () => fetchCompanionStatus(env),
  };
}
