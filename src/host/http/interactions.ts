import { InteractionResponseType, InteractionType } from "discord-api-types/v10";
import { Hono } from "hono";
import type { AppContext } from "../../framework/context.ts";
import {
  answerInWorker,
  buildFailureAnswer,
  buildInteractionContext,
  findTargetServer,
} from "../../framework/interactions/dispatch.ts";
import { type Interaction, parseInteraction } from "../../framework/interactions/interaction.ts";
import type { Answer } from "../../framework/replies/answer.ts";
import { buildDeferral, buildFileDeferral, followDeferral } from "../../framework/replies/deferral.ts";
import { limitBody } from "../../framework/requests/routes.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import type { Env } from "../env.ts";
import { getStub } from "../stubs.ts";
import { connectTimers } from "../timers.ts";
import type { Scope } from "./scope.ts";
import { isSignedByDiscord } from "./signature.ts";

const maxBodyBytes = 1024 * 1024;
/** Discord allows 3 seconds. The remainder covers a cold start and network latency. */
const deferAfterMs = 1_800;
const watchdogWaitMs = 300;

export const interactions = new Hono<Scope>().post(
  "/",
  limitBody(maxBodyBytes, (c) => c.json({ error: "The request body is larger than 1 MiB" }, 413)),
  async (c) => {
    const app = c.get("app");
    const body = await c.req.raw.arrayBuffer();
    if (!(await isSignedByDiscord(app.config.DISCORD_PUBLIC_KEY, c.req.raw.headers, body))) {
      return c.json({ error: "Invalid request signature" }, 401);
    }
    const interaction = parseInteraction(body, app.log);
    if (!interaction) return c.json({ error: "The request body isn't a valid interaction" }, 400);
    if (interaction.type === InteractionType.Ping) return c.json({ type: InteractionResponseType.Pong });

    const ctx = buildInteractionContext(app, interaction);
    const pending = answer(ctx, c.env, interaction);
    const promptAnswer = await waitAtMost(deferAfterMs, pending);
    const fileDeferral = promptAnswer && buildFileDeferral(interaction, promptAnswer);
    if (promptAnswer && !fileDeferral) return toResponse(promptAnswer);

    const deferral = fileDeferral ?? buildDeferral(ctx.bot, interaction);
    const timers = connectTimers(c.env);
    const { watched, finished } = followDeferral({ ...ctx, timers }, interaction, deferral, pending);
    c.executionCtx.waitUntil(finished);
    await waitAtMost(watchdogWaitMs, watched);
    return c.json(deferral);
  },
);

async function answer(ctx: AppContext, env: Env, interaction: Interaction): Promise<Answer> {
  try {
    const guildId = findTargetServer(ctx, interaction);
    if (guildId === undefined) return await answerInWorker(ctx, interaction);
    return await getStub(env, "GUILD", guildId).interact(interaction);
  } catch (error) {
    return buildFailureAnswer(ctx, interaction, error);
  }
}

function toResponse({ response, files = [] }: Answer): Response {
  if (files.length === 0) return Response.json(response);
  const form = new FormData();
  form.set("payload_json", JSON.stringify(response));
  for (const [index, { name, data, contentType }] of files.entries()) {
    form.set(`files[${index}]`, new Blob([data], { type: contentType }), name);
  }
  return new Response(form);
}
