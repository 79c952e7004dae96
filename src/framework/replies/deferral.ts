import {
  type APIInteractionResponse,
  ApplicationCommandType,
  InteractionType,
  MessageFlags,
  RESTJSONErrorCodes,
  InteractionResponseType as ResponseType,
} from "discord-api-types/v10";
import * as z from "zod";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { parseCommandCall } from "../commands/route.ts";
import { findBuiltInRoute } from "../commands/staff-command.ts";
import { parseComponentName } from "../components/custom-id.ts";
import type { AppContext } from "../context.ts";
import { tryOrLog } from "../errors/failure.ts";
import type { Interaction } from "../interactions/interaction.ts";
import { job } from "../jobs/job.ts";
import type { Bot } from "../services/bot.ts";
import type { Timers } from "../services/timers.ts";
import { second } from "../text/duration.ts";
import { type Answer, buildAnswer } from "./answer.ts";
import { buildMessageBody } from "./body.ts";

/** By then the Worker has been stopped: `waitUntil` lasts 30 s. */
const abandonedAfter = 32 * second;

/** Builds the response that Discord gets when the handler is too slow. */
export function buildDeferral(bot: Bot, interaction: Interaction): APIInteractionResponse {
  if (interaction.type === InteractionType.ApplicationCommandAutocomplete) {
    return { type: ResponseType.ApplicationCommandAutocompleteResult, data: { choices: [] } };
  }
  if ("message" in interaction && interaction.message) return { type: ResponseType.DeferredMessageUpdate };
  const declared =
    interaction.type === InteractionType.ApplicationCommand
      ? findBuiltInRoute(bot, parseCommandCall(interaction.data).name)?.command
      : bot.components.get(parseComponentName(interaction.data.custom_id))?.component;
  return buildThinkingResponse(declared?.private ?? false);
}

/** Discord does not document files in the HTTP response, and drops those above about 150 kB without an error. */
const maxInlineFileBytes = 80_000;

/** Builds a deferral for this answer if it has files that can only be sent after one. */
export function buildFileDeferral({ type, data }: Interaction, answer: Answer): APIInteractionResponse | undefined {
  const { response, files = [] } = answer;
  if (files.length === 0) return undefined;
  // After a message command, Discord takes no file of any size this way.
  const isMessageCommand = type === InteractionType.ApplicationCommand && data.type === ApplicationCommandType.Message;
  if (!isMessageCommand && new Blob(files.map((file) => file.data)).size <= maxInlineFileBytes) return undefined;
  if (response.type !== ResponseType.ChannelMessageWithSource) return { type: ResponseType.DeferredMessageUpdate };
  return buildThinkingResponse(isPrivate(response.data));
}

function buildThinkingResponse(isEphemeral: boolean): APIInteractionResponse {
  return {
    type: ResponseType.DeferredChannelMessageWithSource,
    data: isEphemeral ? { flags: MessageFlags.Ephemeral } : {},
  };
}

export interface Deferred {
  /** Resolves once the fallback timer is armed. Wait for it before deferring, or a crash leaves the member waiting. */
  readonly watched: Promise<unknown>;
  readonly finished: Promise<void>;
}

/** Delivers the answer when it is ready. If that fails, a timer tells the member that it was interrupted. */
export function followDeferral(
  ctx: AppContext & { readonly timers: Timers },
  { id, token, locale, guild_id: guildId }: Interaction,
  deferral: APIInteractionResponse,
  pending: Promise<Answer>,
): Deferred {
  if (deferral.type === ResponseType.ApplicationCommandAutocompleteResult) {
    return { watched: Promise.resolve(), finished: Promise.resolve() };
  }
  const isThinking = deferral.type === ResponseType.DeferredChannelMessageWithSource;
  const waiting = !isThinking ? "nothing" : isPrivate(deferral.data) ? "private" : "public";
  const scheduler = guildId === undefined ? undefined : { guildId, timers: ctx.timers };
  const watch = { id, token, locale, isThinking };
  const abandonedAt = new Date(Date.now() + abandonedAfter);
  const watched = Promise.resolve(scheduler && tryOrLog(ctx, endThinking.schedule(scheduler, watch, abandonedAt)));

  async function finish(): Promise<void> {
    await watched;
    ctx.log.info("Deferred");
    const delivered = await tryOrLog(ctx, deliver(ctx, token, waiting, await pending));
    if (scheduler && delivered) await tryOrLog(ctx, endThinking.cancel(scheduler, watch));
  }
  return { watched, finished: finish() };
}

export const endThinking = job({
  name: "framework.end-thinking",
  payload: z.object({
    id: z.string(),
    token: z.string(),
    locale: z.string().optional(),
    isThinking: z.boolean().default(true),
  }),
  key: ({ id }) => id,
  runsWhileBlocked: true,
  async run(guild, { token, locale, isThinking }) {
    const ctx = { ...guild, t: guild.t.forLocale(locale) };
    const content = ctx.t("I was interrupted while doing that. Check whether it worked, and try again if it didn't.");
    async function notify(): Promise<void> {
      // A deferred click has no "thinking" message that would show whether it was answered.
      const waiting = isThinking ? await fetchWaitingState(ctx, token) : "nothing";
      if (waiting) await deliver(ctx, token, waiting, buildAnswer({ content, private: true }));
    }
    await ignoreDiscordErrors(
      notify(),
      RESTJSONErrorCodes.UnknownMessage,
      RESTJSONErrorCodes.UnknownWebhook,
      RESTJSONErrorCodes.InvalidWebhookToken,
    );
  },
});

/** "I answered privately." is deleted last, so while it is still there the ephemeral answer may be missing. */
async function fetchWaitingState(ctx: AppContext, token: string): Promise<Waiting | undefined> {
  const original = await ctx.discord.interactions.getOriginalReply(ctx.config.DISCORD_APPLICATION_ID, token);
  const isLoading = ((original.flags ?? 0) & MessageFlags.Loading) !== 0;
  if (!isLoading && original.content !== ctx.t("I replied privately.")) return undefined;
  return isPrivate(original) ? "private" : "public";
}

/** Which "thinking" message the deferral left, if any. */
type Waiting = "nothing" | "private" | "public";

async function deliver(ctx: AppContext, token: string, waiting: Waiting, { response, files }: Answer): Promise<void> {
  const { interactions } = ctx.discord;
  const application = ctx.config.DISCORD_APPLICATION_ID;
  if (response.type === ResponseType.Modal) {
    // Discord shows a form only as the first response.
    const content = ctx.t("That form took too long to open. Please try again.");
    return deliver(ctx, token, waiting, buildAnswer({ content, private: true }));
  }
  if (response.type !== ResponseType.ChannelMessageWithSource && response.type !== ResponseType.UpdateMessage) return;

  const message = { ...response.data, files };
  if (waiting === "nothing" && response.type === ResponseType.ChannelMessageWithSource) {
    await interactions.followUp(application, token, message);
  } else if (waiting === "public" && isPrivate(message)) {
    // While the public message is still loading, a follow-up would fill it and be visible to everyone.
    const { data } = buildMessageBody({ content: ctx.t("I replied privately.") });
    const interim = await ignoreDiscordErrors(
      interactions.editReply(application, token, data),
      RESTJSONErrorCodes.UnknownMessage,
    );
    await interactions.followUp(application, token, message);
    if (interim) await interactions.deleteReply(application, token);
  } else {
    // The deferral has already decided whether the message is ephemeral.
    await interactions.editReply(application, token, {
      ...message,
      flags: (message.flags ?? 0) & ~MessageFlags.Ephemeral,
    });
  }
}

function isPrivate(message: { readonly flags?: number } | undefined): boolean {
  return ((message?.flags ?? 0) & MessageFlags.Ephemeral) !== 0;
}
