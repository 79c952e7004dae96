import { type APIInteractionResponseCallbackData, MessageFlags } from "discord-api-types/v10";
import { clip } from "../../platform/text/clip.ts";
import { fitComponents, isLayout } from "./fit-components.ts";
import { fitEmbeds } from "./fit-embeds.ts";
import type { FileToSend, Message } from "./reply.ts";

const maxContentLength = 2000;
const maxFiles = 10;
const maxPings = 100;

export interface MessageBody {
  readonly data: APIInteractionResponseCallbackData;
  readonly files: FileToSend[];
}

/**
 * Converts a `Message` to Discord's JSON, shortened to fit every limit and pinging only those it lists.
 * Empty parts are included, so that an edit replaces the whole message.
 */
export function buildMessageBody(message: Message): MessageBody {
  const files = (message.files ?? []).slice(0, maxFiles);
  const components = fitComponents(message.components ?? []);
  const distinct = (ids: readonly string[] | undefined): string[] | undefined =>
    ids && [...new Set(ids)].slice(0, maxPings);
  const shared = {
    components,
    attachments: files.map(({ name }, index) => ({ id: String(index), filename: name })),
    allowed_mentions: { parse: [], users: distinct(message.ping?.users), roles: distinct(message.ping?.roles) },
  };
  if (isLayout(components)) return { files, data: { ...shared, flags: MessageFlags.IsComponentsV2 } };

  const embeds = fitEmbeds(message.embeds ?? []);
  const content = clip(message.content ?? "", maxContentLength);
  const isEmpty = content.trim() === "" && embeds.length + components.length + files.length === 0;
  return { files, data: { ...shared, embeds, content: isEmpty ? "…" : content } };
}
