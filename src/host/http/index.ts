import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { reportFailure } from "../../framework/errors/failure.ts";
import { ProcedureFailure } from "../../framework/errors/user-error.ts";
import type { Routes } from "../../framework/requests/routes.ts";
import type { Bot } from "../../framework/services/bot.ts";
import { ConfigError } from "../../platform/config.ts";
import { isDiscordBlock } from "../../platform/discord/errors.ts";
import { createLogger } from "../../platform/log.ts";
import { createAppContext } from "../app-context.ts";
import { companion } from "./companion.ts";
import { health } from "./health.ts";
import { interactions } from "./interactions.ts";
import { operator } from "./operator.ts";
import type { Scope } from "./scope.ts";

export function createRoutes(bot: Bot): Hono<Scope> {
  return new Hono<Scope>()
    .use((c, next) => {
      c.set("app", createAppContext(bot, c.env));
      return next();
    })
    .route("/interactions", interactions)
    .route("/health", health)
    .route("/companion", companion)
    .route("/operator", operator)
    .route("/", combineFeatureRoutes(bot))
    .notFound((c) => c.json({ error: "Route not found" }, 404))
    .onError((error, c) => {
      if (error instanceof HTTPException) return error.res ?? c.json({ error: error.message }, error.status);
      if (error instanceof ConfigError) {
        createLogger("error").error(error.message);
        return c.json({ status: "misconfigured", error: error.message, problems: error.problems }, 503);
      }
      const isOutage = error instanceof ProcedureFailure || isDiscordBlock(error);
      return c.json({ error: reportFailure(c.var.app, error) }, isOutage ? 503 : 500);
    });
}

function combineFeatureRoutes({ features }: Bot): Routes {
  const all: Routes = new Hono();
  for (const { routes } of features) if (routes) all.route("/", routes);
  return all;
}
