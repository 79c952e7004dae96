import { type APIEmbed, type APIMessage, MessageType } from "discord-api-types/v10";
import { describeMessage, type ReadableMessage } from "edgewise/messages";
import { resultFormat } from "../results.ts";

export type FetchedMessage = APIMessage & Pick<ReadableMessage, "postTitle">;

interface MessageData {
  readonly id: string;
  readonly timestamp: string;
  readonly author_id: string;
  readonly author_name: string;
  /** Everything that a reader sees, including content that has no field here, such as a poll. */
  readonly text: string;
  readonly content: string;
  readonly attachments: { filename: string; url: string }[];
  readonly embeds: string[];
  readonly components: string[];
  readonly reply_to: string | undefined;
}

export function toMessageData(message: FetchedMessage): MessageData {
  const parts = [message, ...(message.message_snapshots ?? []).map((forwarded) => forwarded.message)];
  const attachments = parts.flatMap((part) => part.attachments).map(({ filename, url }) => ({ filename, url }));
  const layout = parts.map(({ components }) => components);
  const filenames = attachments.map(({ filename }) => filename);
  const labels = collectTexts(layout, ["label", "placeholder"]);
  const lines = [describeMessage(message), formatList("attachment", filenames), formatList("component", labels)];
  return {
    id: message.id,
    timestamp: message.timestamp,
    author_id: message.author.id,
    author_name: message.author.username,
    // A system message, such as a join or pin notice, has no text.
    text: lines.filter(Boolean).join(" ") || `[no text, message type ${MessageType[message.type] ?? message.type}]`,
    content: parts.flatMap(({ content }) => content || []).join("\n"),
    attachments,
    embeds: parts.flatMap(({ embeds }) => embeds).map(formatEmbed),
    components: collectTexts(layout, ["content", "label", "placeholder"]),
    reply_to: message.referenced_message?.id,
  };
}

export const transcript = resultFormat("message", toMessageData, (message) => [formatMessage(message)]);

function formatList(kind: string, texts: readonly string[]): string {
  return texts.length > 0 ? `[${texts.length} ${kind}(s): ${texts.join("; ")}]` : "";
}

function formatMessage({ id, timestamp, author_id, author_name, text }: MessageData): string {
  // Indent later lines, so that they cannot be mistaken for another person's message.
  const indented = text.replace(/\r\n|[\n\r\u2028\u2029]/g, "\n    ");
  return `[${timestamp}] ${author_name} (${author_id}) [msg_id=${id}]: ${indented}`;
}

function formatEmbed({ author, title, description, fields = [], footer, url }: APIEmbed): string {
  const texts = [
    author?.name,
    title,
    description,
    ...fields.map(({ name, value }) => `${name}: ${value}`),
    footer?.text,
  ];
  return texts.filter(Boolean).join(" | ") || (url ?? "");
}

function collectTexts(node: unknown, keys: readonly string[]): string[] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, value]) =>
    typeof value === "string" && keys.includes(key) ? [value] : collectTexts(value, keys),
  );
}
