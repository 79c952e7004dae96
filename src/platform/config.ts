import { locateDatabase, type ObjectLocation, objectLocations } from "./regions.ts";
import { parseVariables, type VariableDeclarations, type VariableValues, variableType } from "./variables.ts";

const idList = variableType.text
  .transform((value) => value.split(/[\s,]+/).filter(Boolean))
  .refine(
    (ids) => ids.every((id) => variableType.id.safeParse(id).success),
    "must be a comma-separated list of Discord IDs",
  );

/** The variables that every bot has. A feature declares its own with `defineVariables`. */
export const coreVariables = {
  // Required
  DISCORD_APPLICATION_ID: {
    description: "The application ID, from the Discord Developer Portal",
    schema: variableType.id,
  },
  DISCORD_PUBLIC_KEY: {
    description: "The application's public key, used to verify that requests come from Discord",
    schema: variableType.text.regex(/^[0-9a-f]{64}$/i, "must be 64 hexadecimal digits"),
  },
  DISCORD_TOKEN: {
    description: "The bot token",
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
    description: "The ID of your home server. It's always allowed, and it's the only server that can use Minecraft",
    schema: variableType.id.optional(),
  },
  ALLOWED_GUILD_IDS: {
    description:
      "A comma-separated list of server IDs. If it's set, the bot works only in these servers and the home server",
    schema: idList.optional(),
  },
  ALLOW_PRIVATE_URLS: {
    description: "Set to `true` to allow URLs entered in Discord to point to private networks",
    schema: variableType.flag,
  },
  OBJECT_LOCATION: {
    description:
      "The region where Cloudflare creates the bot's Durable Objects. Existing ones never move. Defaults to the " +
      "region nearest to the Neon database, or to `enam` if that's unknown",
    schema: variableType.oneOf(...objectLocations).optional(),
  },
  OPERATOR_CONTACT: {
    description:
      "A contact URL or email address, sent to other sites in the User-Agent header. Defaults to the Worker's URL",
    schema: variableType.text
      .regex(/^[!-'*-~]{1,200}$/, "must be a URL or an email address, with no spaces or parentheses")
      .optional(),
  },
  BOT_STATUS: {
    description:
      "The status under the bot's name, or `none` to hide it. The default mentions `/help`. Requires the companion",
    schema: variableType.text.max(128, "must be at most 128 characters").optional(),
  },
  DIRECT_MESSAGES_PER_HOUR: {
    description:
      "The maximum number of unsolicited DMs that the bot sends per hour, across all servers. Discord doesn't " +
      "publish a limit, but blocks bots that send too many",
    schema: variableType.integer(12, 1_000_000).default(120),
  },
  DELETE_DATA_AFTER_DAYS: {
    description: "Delete a server's data this many days after the bot is removed from it. By default, the data is kept",
    schema: variableType.integer(1, 3650).optional(),
  },
  LOG_LEVEL: {
    description: "The minimum level to log: `debug`, `info`, `warn` or `error`",
    schema: variableType.oneOf("debug", "info", "warn", "error").default("info"),
  },

  // Credentials for calling the Worker
  COMPANION_SECRET: {
    description: "The secret that the companion uses to connect to `/companion`. Without it, no companion can connect",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  OPERATOR_TOKEN: {
    description: "The bearer token that the CLI uses to call the `/operator` routes. Without it, they are disabled",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },
  METRICS_TOKEN: {
    description: "The bearer token for `GET /metrics`. Without it, the route is disabled",
    schema: variableType.text.optional(),
    secret: true,
    generate: true,
  },

  // Service URLs
  DISCORD_API_BASE: {
    description: "The base URL of Discord's API",
    schema: variableType.url.default("https://discord.com/api"),
  },
  DISCORD_CDN_BASE: {
    description: "The base URL of Discord's CDN, which serves avatars",
    schema: variableType.url.default("https://cdn.discordapp.com"),
  },
  NEON_FETCH_ENDPOINT: {
    description: "The URL that SQL queries are sent to over HTTP, if you use a proxy instead of Neon",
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
