import type {
  APIEmbed,
  APIMessageTopLevelComponent,
  APIModalInteractionResponseCallbackData,
} from "discord-api-types/v10";
import type { Origin } from "./reply-stream.ts";

/** A file to attach to a message. */
export interface FileToSend {
  readonly name: string;
  readonly data: Uint8Array<ArrayBuffer> | string;
  readonly contentType?: string;
}

/** What a view returns. Anything over Discord's limits is shortened to fit. */
export interface Message {
  readonly content?: string;
  readonly embeds?: readonly APIEmbed[];
  /** Anything but rows at the top makes this a components-V2 message, which has no content or embeds. */
  readonly components?: readonly APIMessageTopLevelComponent[];
  readonly files?: readonly FileToSend[];
  /** Only the caller sees it. */
  readonly private?: boolean;
  /** The users and roles that are pinged if the text mentions them. Nobody else is ever pinged. */
  readonly ping?: { readonly users?: readonly string[]; readonly roles?: readonly string[] };
}

export interface ModalReply {
  readonly modal: APIModalInteractionResponseCallbackData;
}

export interface UpdateReply {
  readonly update: Message;
}

/** A reply that a job will send. The code that ran the command says where it goes. See `replyJob`. */
export interface LaterReply {
  later(origin: Origin): Promise<void>;
}

export type CommandReply = string | Message | ModalReply;
/** What a command returns: text, a message, a form to open, or a reply that a job will send. */
export type CommandResult = CommandReply | LaterReply;
export type Reply = CommandReply | UpdateReply;

/** Replaces the message that the button, menu or form belongs to. */
export function update(message: string | Message): UpdateReply {
  return { update: toMessage(message) };
}

/** Whether a job will send this reply. */
export function isLater(result: Reply | LaterReply): result is LaterReply {
  return typeof result !== "string" && "later" in result;
}

/** Wraps plain text in a `Message`, and returns a `Message` unchanged. */
export function toMessage(message: string | Message): Message {
  return typeof message === "string" ? { content: message } : message;
}

export function toEphemeral(reply: CommandReply): Message | ModalReply;
export function toEphemeral(reply: Reply): Reply;
export function toEphemeral(reply: Reply): Reply {
  if (typeof reply === "string") return { content: reply, private: true };
  return "modal" in reply || "update" in reply ? reply : { ...reply, private: true };
}
