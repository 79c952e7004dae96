import { type APIEmbed, type APIMessage, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { plainLine } from "../text/markdown.ts";
import type { Sender } from "./once.ts";
import type { Message } from "./reply.ts";
import { editMessage, type SendOptions, type SentMessage, sendMessage } from "./send.ts";

/**
 * `sendMessage` for a post that is still useful in a simpler form. Where Attach Files is denied it leaves out the files,
 * and where Embed Links is denied it sends the embeds as text.
 */
export function sendWithFallback(
  ctx: Sender,
  channelId: string,
  message: Message,
  options?: SendOptions,
): Promise<SentMessage> {
  return withFallback(message, (version) => sendMessage(ctx, channelId, version, options));
}

/** `editMessage` with the same fallback, for a post that `sendWithFallback` made. */
export function editWithFallback(
  ctx: Pick<Sender, "discord">,
  channelId: string,
  messageId: string,
  message: Message,
): Promise<APIMessage> {
  return withFallback(message, (version) => editMessage(ctx, channelId, messageId, version));
}

async function withFallback<T>(message: Message, deliver: (version: Message) => Promise<T>): Promise<T> {
  const simpler = simplify(message);
  if (!simpler) return deliver(message);
  return (await ignoreDiscordErrors(deliver(message), Code.MissingPermissions)) ?? withFallback(simpler, deliver);
}

/** A version of the message that needs one permission fewer, or `undefined` if there is none. */
function simplify({ files = [], embeds = [], ...rest }: Message): Message | undefined {
  const content = [rest.content, ...embeds.map(formatEmbed)].filter(Boolean).join("\n\n");
  if (content === "") return undefined;
  if (files.length > 0) return { ...rest, embeds: embeds.map(withoutAttachedImages) };
  return embeds.length > 0 ? { ...rest, content } : undefined;
}

function withoutAttachedImages({ image, thumbnail, ...embed }: APIEmbed): APIEmbed {
  const keep = <Image extends { url: string }>(shown?: Image): Image | undefined =>
    shown?.url.startsWith("attachment://") ? undefined : shown;
  return { ...embed, image: keep(image), thumbnail: keep(thumbnail) };
}

function formatEmbed({ author, title, url, description, fields = [], footer }: APIEmbed): string {
  // An embed shows its author and footer without markdown, so nobody has escaped them.
  const lines = [
    author && plainLine(author.name),
    title && `**${title}**`,
    url,
    description,
    ...fields.map(({ name, value }) => `**${name}**\n${value}`),
    footer && `-# ${plainLine(footer.text)}`,
  ];
  return lines.filter(Boolean).join("\n");
}
