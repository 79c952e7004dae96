import { InteractionResponseType, InteractionType } from "discord-api-types/v10";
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
import type { Bot } from "../../framework/services/bot.ts";
import { waitAtMost } from "../../platform/timeout.ts";
import { createAppContext } from "../app-context.ts";
import type { Env } from "../env.ts";
import { getStub } from "../stubs.ts";
import { connectTimers } from "../timers.ts";
import { buildErrorResponse } from "./errors.ts";
import { isSignedByDiscord } from "./signature.ts";

export const maxInteractionBytes = 1024 * 1024;
/** Discord allows 3 seconds. The remainder covers a cold start and network latency. */
const deferAfterMs = 1_800;
const watchdogWaitMs = 300;

/** Answers a request from Discord. The caller must have checked that its body is within `maxInteractionBytes`. */
export async function handleInteraction(
  bot: Bot,
  request: Request,
  env: Env,
  execution: Pick<ExecutionContext, "waitUntil">,
): Promise<Response> {
  try {
    const app = createAppContext(bot, env);
    const body = await request.arrayBuffer();
    if (!(await isSignedByDiscord(app.config.DISCORD_PUBLIC_KEY, request.headers, body))) {
      return Response.json({ error: "Invalid request signature" }, { status: 401 });
    }
    const interaction = parseInteraction(body, app.log);
    if (!interaction) return Response.json({ error: "The request body isn't a valid interaction" }, { status: 400 });
    if (interaction.type === InteractionType.Ping) return Response.json({ type: InteractionResponseType.Pong });

    const ctx = buildInteractionContext(app, interaction);
    const pending = answer(ctx, env, interaction);
    const promptAnswer = await waitAtMost(deferAfterMs, pending);
    const fileDeferral = promptAnswer && buildFileDeferral(interaction, promptAnswer);
    if (promptAnswer && !fileDeferral) return toResponse(promptAnswer);

    const deferral = fileDeferral ?? buildDeferral(bot, interaction);
    const { watched, finished } = followDeferral(
      { ...ctx, timers: connectTimers(env) },
      interaction,
      deferral,
      pending,
    );
    execution.waitUntil(finished);
    await waitAtMost(watchdogWaitMs, watched);
    return Response.json(deferral);
  } catch (error) {
    return buildErrorResponse(bot, env, error);
  }
}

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
