// Everything in one module, for code written before the package had entry points. New code imports from "edgewise".

export * from "./api/commands.ts";
export * from "./api/errors.ts";
export * from "./api/http.ts";
export * from "./api/images.ts";
export * from "./api/index.ts";
export * from "./api/jobs.ts";
export * from "./api/members.ts";
export * from "./api/messages.ts";
export * from "./api/settings.ts";
export * from "./api/status.ts";
export * from "./api/storage.ts";
export * from "./api/text.ts";
export * from "./api/time.ts";
export * from "./api/voice.ts";
export { createBot } from "./bot.ts";
export * from "./deprecated.ts";
export { loadGuild } from "./load-guild.ts";
