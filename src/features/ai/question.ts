import { type APIMessage, RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  type Attachment,
  displayName,
  type GuildContext,
  ignoreDiscordErrors,
  type MemberContext,
  mention,
  type Person,
  type PostedMessage,
} from "edgewise";
import { findMissingPermissions, userSchema } from "edgewise/members";
import { attachmentSchema, describeMessage, messageSchema, type Origin, withPostTitle } from "edgewise/messages";
import * as z from "zod";
import { type Exchange, findExchangeByMessage, findLatestExchange, loadHistory } from "./memory.ts";
import { sanitize } from "./text/sanitize.ts";

export const maxPromptLength = 4000;
const maxQuotes = 4;
const maxNameLength = 32;

/** What a member asked, by command or by message. Scheduled jobs store it, so old payloads must still parse. */
export const requestSchema = z.object({
  text: z.string(),
  attachments: z.array(attachmentSchema).default([]),
  /** The message that "Ask about this" was used on. */
  about: messageSchema.optional(),
  /** The users that the text mentions. */
  mentions: z.array(userSchema).default([]),
  /** The request is a message, which has a reply chain or images to look up. */
  hasMore: z.boolean().default(false),
});

export type Request = z.output<typeof requestSchema>;

export interface Question extends Pick<Exchange, "question" | "quotes" | "parentId" | "attachments"> {
  readonly history: readonly Exchange[];
}

/** A reply continues the conversation that it replies to. Anything else continues the member's own recent one. */
export async function buildQuestion(ctx: MemberContext, origin: Origin, request: Request): Promise<Question> {
  const mayReadHistory = findMissingPermissions(ctx.permissions, ["ReadMessageHistory"]).length === 0;
  const message = request.hasMore && mayReadHistory ? await fetchMessage(ctx, origin.channelId, origin.id) : undefined;
  const target = request.about ?? message?.referenced_message ?? undefined;
  const { quoted, parentId } = target
    ? await fetchReplyChain(ctx, target)
    : { quoted: [], parentId: findLatestExchange(ctx, origin) };
  const history = loadHistory(ctx, parentId);

  const botId = ctx.config.DISCORD_APPLICATION_ID;
  const words = sanitize(request.text.replace(new RegExp(`<@!?${botId}>`, "g"), ""), maxPromptLength) || "hey";
  const others = request.mentions.filter(({ id }) => id !== botId && words.includes(id)).map(formatSpeaker);
  const lines = [
    ...quoted.map((one) => formatQuote(withPostTitle(one, ctx.channel))),
    ...(others.length > 0 ? [`[Mentioned: ${others.join(", ")}]`] : []),
    `${formatSpeaker(ctx.user)}: ${words}`,
  ];
  const nearest = quoted.at(-1);
  const earlier = nearest ? listAttachments(nearest) : ((target && history.at(-1)?.attachments) ?? []);
  return {
    question: lines.join("\n"),
    quotes: quoted.length > 0,
    attachments: [...earlier, ...(message ?? request).attachments],
    parentId,
    history,
  };
}

function formatQuote(message: PostedMessage): string {
  const text = sanitize(describeMessage(message), maxPromptLength);
  return `[Quoted from ${formatSpeaker(message.author)}: ${JSON.stringify(text)}]`;
}

function listAttachments({ attachments, message_snapshots = [] }: PostedMessage): Attachment[] {
  return [...attachments, ...message_snapshots.flatMap(({ message }) => message.attachments)];
}

type ChainMessage = PostedMessage & { readonly message_reference?: { readonly message_id?: string } };

/** Follows a chain of replies until it reaches a stored answer. The result is oldest first. */
async function fetchReplyChain(
  ctx: GuildContext,
  start: ChainMessage,
): Promise<{ quoted: ChainMessage[]; parentId: string | undefined }> {
  const quoted: ChainMessage[] = [];
  let parentId = findExchangeByMessage(ctx, start.channel_id, start.id);
  for (let link: ChainMessage | undefined = start; link && parentId === undefined; ) {
    quoted.unshift(link);
    const earlierId: string | undefined = link.message_reference?.message_id;
    if (earlierId === undefined) break;
    parentId = findExchangeByMessage(ctx, start.channel_id, earlierId);
    const shouldContinue: boolean = parentId === undefined && quoted.length < maxQuotes;
    link = shouldContinue ? await fetchMessage(ctx, start.channel_id, earlierId) : undefined;
  }
  return { quoted, parentId };
}

function fetchMessage({ discord }: GuildContext, channelId: string, id: string): Promise<APIMessage | undefined> {
  return ignoreDiscordErrors(discord.channels.getMessage(channelId, id), Code.UnknownMessage, Code.MissingAccess);
}

function formatSpeaker(person: Person): string {
  return `${sanitize(displayName(person), maxNameLength).replace(/[\s:[\]<>]+/g, " ")} ${mention.user(person.id)}`;
}
