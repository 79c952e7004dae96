import * as z from "zod";
import { locateDatabase, type ObjectLocation, objectLocations } from "./regions.ts";

const placeholder = /^(your[-_ ]|<.*>$|change[-_ ]?me$|replace[-_ ]?me$|x{4,}$)/i;

const text = z
  .string({ error: (issue) => (issue.input === undefined ? "is missing" : "must be text: put it in quotes") })
  .refine((value) => !placeholder.test(value), { error: "still holds a placeholder", abort: true });

const id = text.regex(/^\d{17,20}$/, "must be a Discord id of 17 to 20 digits");

const idList = text
  .transform((value) => value.split(/[\s,]+/).filter(Boolean))
  .refine((ids) => ids.every((item) => id.safeParse(item).success), "must be Discord ids separated by commas");

const address = text
  .refine((value) => /^https?:\/\//i.test(value) && URL.canParse(value), "must be an http or https address")
  .transform((value) => value.replace(/\/+$/, ""));

function isSmtpUrl(value: string): boolean {
  try {
    const { protocol, hostname, username, password } = new URL(value);
    decodeURIComponent(username + password);
    return /^smtps?:$/.test(protocol) && hostname !== "";
  } catch {
    return false;
  }
}

function oneOf<const Word extends string>(...words: Word[]): z.ZodType<Word, string> {
  return text.toLowerCase().pipe(z.enum(words, `must be one of ${words.join(", ")}`));
}

/** wrangler.toml can give a number, while secrets and `.dev.vars` are always text. */
function wholeNumber(min: number, max: number): z.ZodType<number, string | number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z
    .union([z.number(), z.string().regex(/^\d+$/, error).transform(Number)], error)
    .refine((value) => Number.isInteger(value) && value >= min && value <= max, error);
}

const yesOrNo = z
  .union([z.boolean(), oneOf("true", "false").transform((word) => word === "true")], "must be true or false")
  .default(false);

/** `name=address` pairs. An address with no path means its `/mcp`. */
const instanceList = text
  .transform((value) => value.split(",").filter((pair) => pair.trim() !== ""))
  .transform((pairs) => pairs.map((pair) => pair.match(/^\s*([\w.-]+)\s*=\s*(\S+)\s*$/) ?? []))
  .transform((pairs) => pairs.map(([, name = "", url = ""]) => ({ name: name.toLowerCase(), url })))
  .refine((all) => all.every(({ url }) => address.safeParse(url).success), {
    error: "must be name=address pairs separated by commas",
    abort: true,
  })
  .refine(
    (all) => new Set(["self", ...all.map(({ name }) => name)]).size > all.length,
    "must use each name once, and not self",
  )
  .transform((all) =>
    all.map(({ name, url }) => ({ name, url: new URL(new URL(url).pathname === "/" ? "/mcp" : url, url).href })),
  );

/** The operator's variables. The descriptions become the reference page. */
export const variables = z.object({
  // Required
  DISCORD_APPLICATION_ID: id.describe("The application's id, from the Discord developer portal"),
  DISCORD_PUBLIC_KEY: text
    .regex(/^[0-9a-f]{64}$/i, "must be 64 hexadecimal digits")
    .describe("The application's public key, which verifies Discord's signatures"),
  DISCORD_TOKEN: text.transform((token) => token.replace(/^Bot\s+/i, "")).describe("The bot's token"),
  DATABASE_URL: text
    .refine(
      (value) => /^postgres(ql)?:\/\/[^/]+@[^/]+\/./.test(value) && URL.canParse(value),
      "must look like postgresql://user:password@host/database",
    )
    .describe("The Neon connection string"),

  // The whole bot
  DISCORD_GUILD_ID: id.optional().describe("The home server, which is always allowed"),
  ALLOWED_GUILD_IDS: idList.optional().describe("Server ids separated by commas. When set, other servers are refused"),
  ALLOW_PRIVATE_URLS: yesOrNo.describe("`true` lets addresses that are typed in Discord name private networks"),
  OBJECT_LOCATION: oneOf(...objectLocations)
    .optional()
    .describe(
      "The region where Cloudflare creates the bot's Durable Objects, which never move. Unset, the one nearest to the Neon database, or else `enam`",
    ),
  OPERATOR_CONTACT: text
    .regex(/^[!-'*-~]{1,200}$/, "must be a URL or an email address, with no spaces or parentheses")
    .optional()
    .describe("A URL or email address that other sites see in the User-Agent header. Unset, the Worker's URL"),
  BOT_STATUS: text
    .max(128, "must be at most 128 characters")
    .optional()
    .describe("The status line under the bot's name, or `none`. Unset, it points to `/help`. It needs the companion"),
  DIRECT_MESSAGES_PER_HOUR: wholeNumber(12, 1_000_000)
    .default(120)
    .describe(
      "How many DMs that nobody asked for the bot may send in an hour, across all servers. Discord publishes no limit, and blocks bots that send too many",
    ),
  DELETE_DATA_AFTER_DAYS: wholeNumber(1, 3650)
    .optional()
    .describe("Deletes a server's data this many days after the bot was removed from it. Unset, the data is kept"),
  LOG_LEVEL: oneOf("debug", "info", "warn", "error").default("info").describe("`debug`, `info`, `warn` or `error`"),

  // Who may call the Worker
  COMPANION_SECRET: text.optional().describe("What a companion presents at `/companion`. Unset, none can connect"),
  OPERATOR_TOKEN: text
    .optional()
    .describe("Bearer token for the CLI's calls to `/operator`. Unset, the routes are off"),
  METRICS_TOKEN: text.optional().describe("Bearer token for `GET /metrics`. Unset, the route is off"),
  DISCORD_CLIENT_SECRET: text.optional().describe("The application's OAuth2 secret. Unset, `/dashboard` is off"),
  MCP_AUTH_TOKEN: text.optional().describe("Bearer token for `/mcp`. Unset, the route is off"),
  MCP_READ_ONLY: yesOrNo.describe("`true` leaves MCP only the tools that change nothing"),
  MCP_INSTANCES: instanceList.optional().describe("Other bots that `/mcp` routes to, as `name=url,name=url`"),

  // Features that need a service
  DEEPSEEK_API_KEY: text.optional().describe("For AI chat with DeepSeek. Any one of the four AI keys is enough"),
  GEMINI_API_KEY: text.optional().describe("For AI chat with Gemini"),
  ANTHROPIC_API_KEY: text.optional().describe("For AI chat with Claude"),
  GROK_API_KEY: text.optional().describe("For AI chat with Grok"),
  // The feature checks it, so that a mistake in it stops nothing else.
  AI_CONFIG: z
    .unknown()
    .optional()
    .describe("JSON that sets the AI's providers, roles and fallbacks: see [AI chat](ai.md)"),
  BRAVE_API_KEY: text.optional().describe("A key for the Brave Search API, which the AI's web search tries first"),
  SEARXNG_URL: address.optional().describe("A SearXNG server with its JSON format on, for the AI's web search"),
  FINNHUB_API_KEY: text.optional().describe("A key from finnhub.io, for stock prices. Unset, there is no `/stock`"),
  SMTP_URL: text
    .refine(isSmtpUrl, "must look like smtps://user:password@host, with special characters percent-encoded")
    .optional()
    .describe("The mail server, such as `smtps://user:password@host`. Unset, there is no email verification"),
  SMTP_FROM: text
    .regex(/^[^@\r\n]+@[^@\s]+$/, "must be one email address")
    .optional()
    .describe("The sender of emails, such as `Edgewise <bot@example.org>`. Unset, the user in `SMTP_URL`"),
  EMAIL_HASH_SECRET: text
    .optional()
    .describe("Mixed into the hashes of email addresses. Set it before the first verification, and never change it"),
  MC_VERIFY_URL: address.optional().describe("Where the Minecraft plugin listens. It needs `DISCORD_GUILD_ID` too"),
  MC_VERIFY_SECRET: text.optional().describe("Bearer token of the Minecraft plugin, in both directions"),

  // Where services are
  DISCORD_API_BASE: address.default("https://discord.com/api").describe("Where Discord's API is"),
  DISCORD_WEB_BASE: address.default("https://discord.com").describe("Where the dashboard sends people to log in"),
  DISCORD_CDN_BASE: address.default("https://cdn.discordapp.com").describe("Where Discord's avatars are"),
  NEON_FETCH_ENDPOINT: address.optional().describe("Where to send SQL over HTTP, if not to Neon itself"),
  BRAVE_API_BASE: address.default("https://api.search.brave.com/res/v1").describe("Where the Brave Search API is"),
  FINNHUB_API_BASE: address.default("https://finnhub.io/api/v1").describe("Where Finnhub's API is"),
  NYT_API_BASE: address.default("https://www.nytimes.com/svc").describe("Where Wordle and Connections come from"),
  GITHUB_WEB_BASE: address.default("https://github.com").describe("Where release watch finds GitHub's repositories"),
  STEAM_API_BASE: address.default("https://api.steampowered.com").describe("Where Steam's Web API is"),
  APPLE_RELEASES_URL: address
    .default("https://developer.apple.com/news/releases/rss/releases.rss")
    .describe("Apple's feed of releases"),
  NVIDIA_DRIVERS_URL: address
    .default("https://gfwsl.geforce.com/services_toolkit/services/com/nvidia/services/AjaxDriverService.php")
    .describe("NVIDIA's driver lookup"),
  AMD_DRIVERS_URL: address
    .default("https://raw.githubusercontent.com/GPUOpen-Drivers/amd-vulkan-versions/master/amdversions.xml")
    .describe("AMD's table of driver versions"),
  INTEL_DRIVERS_URL: address
    .default("https://www.intel.com/content/www/us/en/download/785597/intel-arc-graphics-windows.html")
    .describe("Intel's download page for Arc drivers"),
});

export type Config = z.output<typeof variables>;

/** Names each variable at fault, and never its value. */
export class ConfigError extends Error {
  override readonly name = "ConfigError";
  readonly problems: readonly string[];

  constructor(problems: readonly string[]) {
    super(`Edgewise is not configured: ${problems.join("; ")}.`);
    this.problems = problems;
  }
}

export function parseConfig(env: object): Config {
  return parseVariables(variables, env);
}

const locationVariables = variables.pick({ OBJECT_LOCATION: true }).extend({ DATABASE_URL: z.string().catch("") });
const knownLocations = new WeakMap<object, ObjectLocation>();

/** Parsed apart from the rest, so that a timer can still reach its server while another variable is broken. */
export function parseObjectLocation(env: object): ObjectLocation {
  const known = knownLocations.get(env);
  if (known) return known;
  const { OBJECT_LOCATION, DATABASE_URL } = parseVariables(locationVariables, env);
  const location = OBJECT_LOCATION ?? locateDatabase(DATABASE_URL)?.nearest ?? "enam";
  knownLocations.set(env, location);
  return location;
}

function parseVariables<Output>(schema: z.ZodType<Output>, env: object): Output {
  const given = Object.entries(env)
    .map(([name, value]: [string, unknown]) => [name, typeof value === "string" ? value.trim() : value])
    .filter(([, value]) => value !== "");
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw new ConfigError(result.error.issues.map((issue) => `${String(issue.path[0])} ${issue.message}`));
}

export function isAllowedGuild({ ALLOWED_GUILD_IDS, DISCORD_GUILD_ID }: Config, guildId: string): boolean {
  return ALLOWED_GUILD_IDS === undefined || ALLOWED_GUILD_IDS.includes(guildId) || guildId === DISCORD_GUILD_ID;
}

/** What must never be logged: tokens, secrets, API keys and the passwords inside addresses. */
export function listSecrets(config: Config): string[] {
  return Object.entries(config).flatMap(([name, value]) => {
    if (name === "AI_CONFIG") return keysIn(typeof value === "string" ? value : (JSON.stringify(value) ?? ""));
    if (typeof value !== "string") return [];
    if (/_(TOKEN|SECRET|API_KEY)$/.test(name)) return [value];
    const password = URL.canParse(value) ? new URL(value).password : "";
    return password ? [`:${password}@`] : [];
  });
}

function keysIn(json: string): string[] {
  return [...json.matchAll(/"api_key"\s*:\s*"([^"]{8,})"/g)].flatMap(([, key]) => key ?? []);
}
