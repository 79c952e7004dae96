import {
  type APIInteractionResponse,
  MessageFlags,
  InteractionResponseType as ResponseType,
} from "discord-api-types/v10";
import { buildMessageBody } from "./body.ts";
import { fitModal } from "./fit-components.ts";
import { type FileToSend, type Reply, toMessage } from "./reply.ts";

/** A reply in Discord's format, as the guild object sends it to the Worker. */
export interface Answer {
  readonly response: APIInteractionResponse;
  readonly files?: FileToSend[];
}

/** If there is no message to update, as when a command opened the form, an update becomes an ephemeral reply. */
export function buildAnswer(reply: Reply, hasMessage = false): Answer {
  if (typeof reply !== "string" && "modal" in reply) {
    return { response: { type: ResponseType.Modal, data: fitModal(reply.modal) } };
  }
  if (typeof reply !== "string" && "update" in reply) {
    if (!hasMessage) return buildAnswer({ ...reply.update, private: true });
    const { data, files } = buildMessageBody(reply.update);
    return { response: { type: ResponseType.UpdateMessage, data }, files };
  }
  const message = toMessage(reply);
  const { data, files } = buildMessageBody(message);
  const flags = (data.flags ?? 0) | (message.private ? MessageFlags.Ephemeral : 0);
  return { response: { type: ResponseType.ChannelMessageWithSource, data: { ...data, flags } }, files };
}
