import { getContentLength } from "../framework/requests/content-length.ts";
import type { Bot } from "../framework/services/bot.ts";
import type { Env } from "./env.ts";
import { handleInteraction, maxInteractionBytes } from "./http/interactions.ts";
import { tick } from "./tick.ts";

export function createWorker(bot: Bot): Required<Pick<ExportedHandler<Env>, "fetch" | "scheduled">> {
  let router: { fetch(request: Request, env: Env, ctx: ExecutionContext): Response | Promise<Response> } | undefined;

  async function route(request: Request, env: Env, ctx: ExecutionContext): Promise<Response> {
    router ??= (await import("./http/index.ts")).createRoutes(bot);
    return router.fetch(request, env, ctx);
  }

  return {
    fetch: (request, env, ctx) =>
      isOrdinaryInteraction(request) ? handleInteraction(bot, request, env, ctx) : route(request, env, ctx),
    scheduled: (_controller, env) => tick(env),
  };
}

const interactionsUrl = /^https?:\/\/[^/?]+\/interactions$/;

/** These are nearly all of a bot's requests, so they skip the router. It handles any other URL or size of body. */
function isOrdinaryInteraction(request: Request): boolean {
  return (
    request.method === "POST" && interactionsUrl.test(request.url) && getContentLength(request) <= maxInteractionBytes
  );
}
