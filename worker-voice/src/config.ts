import * as z from "zod";

const required = z.string({ error: "is not set" }).trim().min(1, "is not set");
const httpUrl = z.url({
  protocol: /^https?$/,
  error: "must be a URL, such as https://edgewise.example.workers.dev",
});

const flag = z.stringbool({ truthy: ["true"], falsy: ["false"], error: "must be true or false" }).default(false);

const variables = z.object({
  WORKER_URL: required.pipe(httpUrl),
  COMPANION_SECRET: required,
  DISCORD_TOKEN: required.transform((token) => token.replace(/^Bot\s+/i, "")),
  DISCORD_API_BASE: httpUrl.transform((url) => url.replace(/\/+$/, "")).default("https://discord.com/api"),
  ALLOW_PRIVATE_URLS: flag,
  MUSIC_SEARCH: z
    .string()
    .regex(
      /^(\w+:$|https?:\/\/)/,
      "must be a search prefix such as ytsearch: or scsearch:, or the start of a search URL",
    )
    .default("ytsearch:"),
  YTDLP_COOKIES: z.string().optional(),
  /** The Docker image turns it on. Anywhere else, yt-dlp belongs to whoever installed it. */
  YTDLP_AUTO_UPDATE: flag,
  HEALTH_PORT: z.coerce.number().int().min(0).max(65_535).default(8790),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["debug", "info", "warn", "error"]))
    .default("info"),
});

export type Config = z.infer<typeof variables>;

/** A problem that only the operator can fix. The message says how. */
export class SetupError extends Error {}

export function parseConfig(env: Record<string, string | undefined>): Config {
  // Docker Compose passes an unset variable as an empty string.
  const result = variables.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new SetupError(result.error.issues.map(({ path, message }) => `${path.join(".")} ${message}`).join("; "));
}
