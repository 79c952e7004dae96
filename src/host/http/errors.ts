import { reportFailure } from "../../framework/errors/failure.ts";
import { ProcedureFailure } from "../../framework/errors/user-error.ts";
import type { Bot } from "../../framework/services/bot.ts";
import { ConfigError } from "../../platform/config.ts";
import { isDiscordBlock } from "../../platform/discord/errors.ts";
import { createLogger } from "../../platform/log.ts";
import { createAppContext } from "../app-context.ts";
import type { Env } from "../env.ts";

/** Logs an error that a route didn't handle, and builds the response. */
export function buildErrorResponse(bot: Bot, env: Env, error: unknown): Response {
  if (error instanceof ConfigError) {
    createLogger("error").error(error.message);
    return Response.json({ status: "misconfigured", error: error.message, problems: error.problems }, { status: 503 });
  }
  const isOutage = error instanceof ProcedureFailure || isDiscordBlock(error);
  return Response.json({ error: reportFailure(createAppContext(bot, env), error) }, { status: isOutage ? 503 : 500 });
}
