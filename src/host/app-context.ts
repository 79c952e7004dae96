import type { AppContext } from "../framework/context.ts";
import type { Bot } from "../framework/services/bot.ts";
import { defaultLocale, translator } from "../framework/text/translate.ts";
import { type Config, parseConfig } from "../platform/config.ts";
import { DiscordBlocks } from "../platform/discord/blocks.ts";
import { connectDiscord } from "../platform/discord/client.ts";
import { createLogger, type Logger } from "../platform/log.ts";
import type { ObjectStorage } from "../platform/object-storage.ts";
import { listSecrets } from "../platform/variables.ts";
import type { Env } from "./env.ts";
import { fetchCompanionStatus } from "./link/status.ts";
import { getStub } from "./stubs.ts";

interface Configuration {
  readonly config: Config;
  readonly log: Logger;
}

const configurations = new WeakMap<Bot, WeakMap<object, Configuration>>();

/** Returns the parsed variables and the logger, which are created once per isolate. Throws `ConfigError`. */
export function configure(bot: Bot, env: object): Configuration {
  const byEnv = configurations.get(bot) ?? new WeakMap<object, Configuration>();
  const cached = byEnv.get(env);
  if (cached) return cached;
  const config = parseConfig(env, bot.variables);
  const configuration = { config, log: createLogger(config.LOG_LEVEL, listSecrets(bot.variables, env, config)) };
  configurations.set(bot, byEnv.set(env, configuration));
  return configuration;
}

/** Returns a logger that redacts secrets, even if a variable is invalid. */
export function getLogger(bot: Bot, env: object): Logger {
  try {
    return configure(bot, env).log;
  } catch {
    return createLogger("warn", listSecrets(bot.variables, env));
  }
}

/** Create one for each request or object, because the Discord client's queues cannot be shared between requests. */
export function createAppContext(bot: Bot, env: Env, storage?: ObjectStorage): AppContext {
  const { config, log } = configure(bot, env);
  const discordBlocks = new DiscordBlocks(config, storage);
  return {
    bot,
    config,
    log,
    discord: connectDiscord(config, discordBlocks),
    discordBlocks,
    t: translator(defaultLocale, bot.features),
    callGuild: (guildId, name, input) => getStub(env, "GUILD", guildId).runProcedure(name, input),
    callShared: (object, name, input) => getStub(env, "SHARED", object).runProcedure(name, input),
    companionStatus: () => fetchCompanionStatus(env),
  };
}
