import { Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { limitBody, type Routes } from "../../framework/requests/routes.ts";
import type { Bot } from "../../framework/services/bot.ts";
import { createAppContext } from "../app-context.ts";
import { companion } from "./companion.ts";
import { buildErrorResponse } from "./errors.ts";
import { health } from "./health.ts";
import { handleInteraction, maxInteractionBytes } from "./interactions.ts";
import { operator } from "./operator.ts";
import type { Scope } from "./scope.ts";

export function createRoutes(bot: Bot): Hono<Scope> {
  return new Hono<Scope>()
    .use((c, next) => {
      c.set("app", createAppContext(bot, c.env));
      return next();
    })
    .post(
      "/interactions",
      limitBody(maxInteractionBytes, (c) => c.json({ error: "The request body is larger than 1 MiB" }, 413)),
      (c) => handleInteraction(bot, c.req.raw, c.env, c.executionCtx),
    )
    .route("/health", health)
    .route("/companion", companion)
    .route("/operator", operator)
    .route("/", combineFeatureRoutes(bot))
    .notFound((c) => c.json({ error: "Route not found" }, 404))
    .onError((error, c) => {
      if (error instanceof HTTPException) return error.res ?? c.json({ error: error.message }, error.status);
      const response = buildErrorResponse(bot, c.env, error);
      // This keeps the headers that middleware has set.
      return c.newResponse(response.body, response);
    });
}

function combineFeatureRoutes({ features }: Bot): Routes {
  const all: Routes = new Hono();
  for (const { routes } of features) if (routes) all.route("/", routes);
  return all;
}
