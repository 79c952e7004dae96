import { locateDatabase, type ObjectLocation, objectLocations } from "./regions.ts";
import { parseVariables, type VariableDeclarations, type VariableValues, variableType } from "./variables.ts";

const idList = variableType.text
  .transform((value) => value.split(/[\s,]+/).filter(Boolean))
  .refine((ids) => ids.every((id) => variableType.id.safeParse(id).success), "must be Discord ids separated by commas");

/** The variables that every bot has. A feature declares its own with `defineVariables`. */
export const coreVariables = {
  // Required
  DISCORD_APPLICATION_ID: {
    description: "The application's id, from the Discord developer portal",
    schema: variableType.id,
  },
  DISCORD_PUBLIC_KEY: {
    description: "The application's public key, which verifies Discord's signatures",
    schema: variableType.text.regex(/^[0-9a-f]{64}$/i, "must be 64 hexadecimal digits"),
  },
  DISCORD_TOKEN: {
    description: "The bot's token",
    schema: variableType.text.transform((token) => token.replace(/^Bot\s+/i, "")),
    secret: true,
  },
  DATABASE_URL: {
    description: "The Neon connection string",
    schema: variableType.text.refine(
      (value) => /^postgres(ql)?:\/\/[^/]+@[^/]+\/./.test(value) && URL.canParse(value),
      "must look like postgresql://user:password@host/database",
    ),
  },

  // Options for the whole bot
  DISCORD_GUILD_ID: {
    description: "The home server, which is always allowed",
    schema: variableType.id.optional(),
  },
  ALLOWED_GUILD_IDS: {
    description: "Server ids separated by commas. When set, other servers are refused",
    schema: idList.optional(),
  },
  ALLOW_PRIVATE_URLS: {
    description: "`true` lets addresses that are typed in Discord name private networks",
    schema: variableType.flag,
  },
  OBJECT_LOCATION: {
    description:
      "The region where Cloudflare creates the bot's Durable Objects, which never move. Unset, the one nearest to the Neon database, or else `enam`",
    schema: variableType.oneOf(...objectLocations).optional(),
  },
  OPERATOR_CONTACT: {
    description: "A URL or email address that other sites see in the User-Agent header. Unset, the Worker's URL",
    schema: variableType.text
      .regex(/^[!-'*-~]{1,200}$/, "must be a URL or an email address, with no spaces or parentheses")
      .optional(),
  },
  BOT_STATUS: {
    description: "The status line under the bot's name, or `none`. Unset, it points to `/help`. It needs the companion",
    schema: variableType.text.max(128, "must be at most 128 characters").optional(),
  },
  DIRECT_MESSAGES_PER_HOUR: {
    description:
      "How many DMs that nobody asked for the bot may send in an hour, across all servers. Discord publishes no limit, and blocks bots that send too many",
    schema: variableType.integer(12, 1_000_000).default(120),
  },
  DELETE_DATA_AFTER_DAYS: {
    description: "Deletes a server's data this many days after the bot was removed from it. Unset, the data is kept",
    schema: variableType.integer(1, 3650).optional(),
  },
  LOG_LEVEL: {
    description: "`debug`, `info`, `warn` or `error`",
    schema: variableType.oneOf("debug", "info", "warn", "error").default("info"),
  },

  // Credentials for calling the Worker
  COMPANION_SECRET: {
    description: "What a companion presents at `/companion`. Unset, none can connect",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  OPERATOR_TOKEN: {
    description: "Bearer token for the CLI's calls to `/operator`. Unset, the routes are off",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  METRICS_TOKEN: {
    description: "Bearer token for `GET /metrics`. Unset, the route is off",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },

  // Service URLs
  DISCORD_API_BASE: {
    description: "Where Discord's API is",
    schema: variableType.url.default("https://discord.com/api"),
  },
  DISCORD_CDN_BASE: {
    description: "Where Discord's avatars are",
    schema: variableType.url.default("https://cdn.discordapp.com"),
  },
  NEON_FETCH_ENDPOINT: {
    description: "Where to send SQL over HTTP, if not to Neon itself",
    schema: variableType.url.optional(),
  },
} satisfies VariableDeclarations;

/** The parsed variables. A feature reads its own from here through the result of `defineVariables`. */
export interface Config extends VariableValues<typeof coreVariables> {}

/** Names each invalid variable, but never includes its value. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
  readonly problems: readonly string[];

  constructor(problems: readonly string[]) {
    super(`Edgewise is not configured: ${problems.join("; ")}.`);
    this.problems = problems;
  }
}

const declarationsByConfig = new WeakMap<object, VariableDeclarations>();

/** Throws `ConfigError`. To include the features' variables, pass `bot.variables`. */
export function parseConfig(env: object, declarations: VariableDeclarations = coreVariables): Config {
  const config: object = parseOrThrow(declarations, env);
  declarationsByConfig.set(config, declarations);
  return config as Config;
}

/** Whether `config` was parsed without this variable's declaration, and so cannot hold its value. */
export function isUndeclared(config: Config, name: string): boolean {
  const declarations = declarationsByConfig.get(config);
  return declarations !== undefined && !Object.hasOwn(declarations, name);
}

const locationVariables = {
  OBJECT_LOCATION: coreVariables.OBJECT_LOCATION,
  DATABASE_URL: { ...coreVariables.DATABASE_URL, schema: variableType.text.catch("") },
};
const locationByEnv = new WeakMap<object, ObjectLocation>();

/** Parsed separately, so that a timer can still reach its server while another variable is invalid. */
export function parseObjectLocation(env: object): ObjectLocation {
  const cached = locationByEnv.get(env);
  if (cached) return cached;
  const { OBJECT_LOCATION, DATABASE_URL } = parseOrThrow(locationVariables, env);
  const location = OBJECT_LOCATION ?? locateDatabase(DATABASE_URL)?.nearest ?? "enam";
  locationByEnv.set(env, location);
  return location;
}

function parseOrThrow<Declarations extends VariableDeclarations>(
  declarations: Declarations,
  env: object,
): VariableValues<Declarations> {
  const { values, problems } = parseVariables(declarations, env);
  if (problems.length > 0) throw new ConfigError(problems);
  return values as VariableValues<Declarations>;
}

/** Whether the operator lets the bot work in this server. Every server is allowed unless `ALLOWED_GUILD_IDS` is set. */
export function isAllowedGuild({ ALLOWED_GUILD_IDS, DISCORD_GUILD_ID }: Config, guildId: string): boolean {
  return ALLOWED_GUILD_IDS === undefined || ALLOWED_GUILD_IDS.includes(guildId) || guildId === DISCORD_GUILD_ID;
}
