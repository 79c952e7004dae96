import type { TextParts } from "../../platform/link/protocol.ts";

/** A message from an event, an interaction or the REST API, or one that the bot is about to send. */
export interface ReadableMessage extends Omit<TextParts, "content" | "embeds" | "components"> {
  readonly content?: string;
  readonly embeds?: readonly Embed[];
  readonly components?: readonly Component[];
  readonly author?: { readonly bot?: boolean };
  /** On the first message of a forum post, the post's title. */
  readonly postTitle?: string;
}

interface Part {
  readonly kind: "title" | "content" | "embed" | "link preview" | "poll" | "sticker";
  readonly text: string;
  readonly forwarded?: boolean;
}

type Embed = NonNullable<TextParts["embeds"]>[number];
type Component = NonNullable<TextParts["components"]>[number];

/**
 * All the text that a message shows, with each part on a line of its own: its content, a forum post's title, a poll,
 * sticker names, a bot's embeds and whatever it forwards. Link previews are left out, since the sender did not write them.
 */
export function readableText(message: ReadableMessage): string {
  return listParts(message)
    .filter(({ kind }) => kind !== "link preview")
    .map(({ text }) => text)
    .join("\n");
}

/** The same text and the link previews, labelled for a model to read: `[poll: Pizza? | Yes | No]`. */
export function describeMessage(message: ReadableMessage): string {
  return listParts(message)
    .map(({ kind, text, forwarded }) => {
      if (kind === "content") return forwarded ? `[forwarded: ${text}]` : text;
      return `[${forwarded ? "forwarded " : ""}${kind}: ${text.replaceAll("\n", " | ")}]`;
    })
    .join("\n");
}

/** Adds the title to a fetched message that starts a forum post. Events carry it already. */
export function withPostTitle<Fetched extends { readonly id: string }>(
  message: Fetched,
  channel: { readonly id: string; readonly name?: string | null },
): Fetched & Pick<ReadableMessage, "postTitle"> {
  return message.id === channel.id ? { ...message, postTitle: channel.name ?? undefined } : message;
}

function listParts(message: ReadableMessage): Part[] {
  const {
    postTitle = "",
    content,
    components,
    embeds = [],
    poll,
    sticker_items = [],
    message_snapshots = [],
  } = message;
  const pollTexts = poll ? [poll.question, ...poll.answers.map(({ poll_media }) => poll_media)] : [];
  const parts: Part[] = [
    { kind: "title", text: postTitle },
    { kind: "content", text: joinLines([content, ...listComponentTexts(components)]) },
    ...embeds.map(
      (embed): Part => ({ kind: isPreview(embed, message) ? "link preview" : "embed", text: formatEmbedText(embed) }),
    ),
    { kind: "poll", text: joinLines(pollTexts.map(({ text }) => text)) },
    ...sticker_items.map(({ name }): Part => ({ kind: "sticker", text: name })),
    ...message_snapshots.flatMap((snapshot) =>
      listParts(snapshot.message).map((part) => ({ ...part, forwarded: true })),
    ),
  ];
  return parts.filter(({ text }) => text !== "");
}

/** People cannot send embeds, though some previews have the type "rich". A forward does not say who wrote it. */
function isPreview({ type = "rich" }: Embed, { author }: ReadableMessage): boolean {
  return type !== "rich" || (author !== undefined && !author.bot);
}

function formatEmbedText({ author, title, description, fields = [], footer }: Embed): string {
  const fieldLines = fields.map(({ name, value }) => `${name}: ${value}`);
  return joinLines([author?.name, title, description, ...fieldLines, footer?.text]);
}

function listComponentTexts(components: readonly Component[] = []): (string | undefined)[] {
  return components.flatMap((component) => [component.content, ...listComponentTexts(component.components)]);
}

function joinLines(lines: readonly (string | null | undefined)[]): string {
  return lines.filter(Boolean).join("\n");
}
