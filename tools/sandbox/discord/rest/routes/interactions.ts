import * as z from "zod";
import type { Interaction } from "../../interactions/interaction.ts";
import { parseDraft } from "../../rules/message.ts";
import { refuse } from "../../world/errors.ts";
import type { Message } from "../../world/message.ts";
import type { Call } from "../call.ts";
import { type Route, route } from "../route.ts";
import { executeWebhook } from "./webhooks.ts";

const WEBHOOK = "/webhooks/:application/:token";
const PER_TOKEN = { limit: 5, seconds: 2 };

/** An interaction's webhook exists only from its acknowledgement on. */
function acknowledged({ world, params }: Call): Interaction {
  if (params.application !== world.application.id) refuse("unknownWebhook");
  const interaction = world.interactions.get(params.token ?? "");
  if (!interaction || interaction.expired) return refuse("invalidWebhookToken");
  return interaction.responseType === undefined ? refuse("unknownWebhook") : interaction;
}

function getMessage(call: Call): Message {
  const { original, followUps } = acknowledged(call);
  const message =
    call.params.message === "@original"
      ? original
      : [original, ...followUps].find((one) => one?.id === call.id("message"));
  return message && !message.deleted ? message : refuse("unknownMessage");
}

export const interactionRoutes: Route[] = [
  route("POST /interactions/:interaction/:token/callback", (call) => {
    const { with_response } = call.query(z.object({ with_response: z.stringbool().optional() }));
    const interaction = call.world.interactions.get(call.params.token ?? "");
    if (interaction?.id !== call.id("interaction")) return refuse("unknownInteraction");
    interaction.acknowledge(call.payload);
    if (!with_response) return undefined;
    const { id, act, original: message, responseType: type } = interaction;
    return {
      interaction: {
        id,
        type: act.type,
        response_message_id: message?.id,
        response_message_loading: message?.loading,
        response_message_ephemeral: message?.private,
      },
      resource: { type, message },
    };
  }),

  // One path serves an interaction's follow-ups and a channel's webhook.
  route(
    `POST ${WEBHOOK}`,
    (call) =>
      call.params.application === call.world.application.id
        ? acknowledged(call).followUp(parseDraft(call.payload))
        : executeWebhook(call, call.id("application")),
    PER_TOKEN,
  ),
  route(`GET ${WEBHOOK}/messages/:message`, getMessage, PER_TOKEN),
  route(
    `PATCH ${WEBHOOK}/messages/:message`,
    (call) => acknowledged(call).edit(getMessage(call), parseDraft(call.payload)),
    PER_TOKEN,
  ),
  route(`DELETE ${WEBHOOK}/messages/:message`, (call) => acknowledged(call).delete(getMessage(call)), PER_TOKEN),
];
