import type { Bot } from "../framework/services/bot.ts";
import { assertUniqueStorageNames } from "../framework/storage/names.ts";
import { tick } from "./cron.ts";
import type { Env } from "./env.ts";
import { createRoutes } from "./http/index.ts";

export function createWorker(bot: Bot): ExportedHandler<Env> {
  assertUniqueStorageNames();
  return {
    fetch: createRoutes(bot).fetch,
    scheduled: (_controller, env) => tick(env),
  };
}
