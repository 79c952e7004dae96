/** The variables that both the Worker and the companion use. */
export const SHARED_VARIABLES = [
  "DISCORD_TOKEN",
  "COMPANION_SECRET",
  "DISCORD_API_BASE",
  "LOG_LEVEL",
  "ALLOW_PRIVATE_URLS",
];

/** These may be in .dev.vars too, but `deploy` doesn't upload them. */
export const COMPANION_ONLY_VARIABLES = [
  "WORKER_URL",
  "HEALTH_PORT",
  "MUSIC_SEARCH",
  "YTDLP_COOKIES",
  "YTDLP_AUTO_UPDATE",
];
