import { createdAt, type GuildContext, type GuildEvent, type MemberRecord } from "edgewise";
import { readableText, snowflakeAt } from "edgewise/messages";
import { hasStoredMessages, startExpiry } from "./expiry.ts";
import { findPage, getLineId, iteratePages, type Line, savePage } from "./pages.ts";
import { areMessagesNeeded, recentMessagesSettings } from "./settings.ts";

/** One version of a message, as its event described it. `editedAt` is null for the original. */
export type RecentMessage = Omit<GuildEvent<"messageCreate">, "member">;

/** Besides the first version, this many of a message's latest edits are kept. */
const maxEdits = 9;

/** Stores a new message or an edit. Link previews and pins also arrive as updates, and are skipped. */
export function storeMessage(ctx: GuildContext, event: GuildEvent<"messageCreate">, isUpdate: boolean): void {
  const { id, author, editedAt } = event;
  const isOwn = author.id === ctx.config.DISCORD_APPLICATION_ID;
  if (isUpdate && (editedAt === null || isOwn)) return;
  if (isExpired(ctx, id) || !areMessagesNeeded(ctx, event.channelId)) return;

  const page = findPage(ctx, id);
  const versions = page.lines.filter((line) => getLineId(line) === id);
  if (versions.some((line) => parseLine(line).editedAt === editedAt)) return;
  const dropped = versions.length > maxEdits ? versions[1] : undefined;
  const { member: _, ...message } = event;
  // Of the bot's own messages, it is enough to know whose they were.
  const stored = isOwn ? { ...message, content: "", embeds: undefined, components: undefined } : message;
  savePage(ctx, page, [...page.lines.filter((line) => line !== dropped), `${id} ${JSON.stringify(stored)}`]);
  startExpiry(ctx, id);
}

/** The stored versions of a message, oldest first. They stay after the message is deleted, until they expire. */
export function findMessageVersions(ctx: GuildContext, id: string): RecentMessage[] {
  if (!hasStoredMessages(ctx) || isExpired(ctx, id)) return [];
  return findPage(ctx, id)
    .lines.filter((line) => getLineId(line) === id)
    .map(parseLine);
}

/**
 * Yields the stored messages that were sent since a time, and their edits, in the order that they happened. It includes
 * bots' messages and deleted ones. It reads a few dozen at a time, so don't collect them all in an array.
 *
 * @example
 * for (const message of iterateRecentMessages(ctx)) if (matches(message)) hits.add(message.author.id);
 */
export function* iterateRecentMessages(ctx: GuildContext, since = 0): Generator<RecentMessage> {
  if (!hasStoredMessages(ctx)) return;
  const from = snowflakeAt(Math.max(since, getCutoff(ctx)));
  // An edit is stored next to its original, so it waits here until its time comes.
  let waiting: RecentMessage[] = [];
  for (const { key, lines } of iteratePages(ctx, { from })) {
    const due = waiting.filter((message) => getTime(message) < createdAt(key));
    yield* due;
    const added = lines.filter((line) => BigInt(getLineId(line)) >= BigInt(from)).map(parseLine);
    waiting = [...waiting.slice(due.length), ...added].sort((a, b) => getTime(a) - getTime(b));
  }
  yield* waiting;
}

/** A member's stored messages, for `/mydata`. */
export const messagesRecord: MemberRecord = {
  read(ctx, userId) {
    if (!hasStoredMessages(ctx)) return undefined;
    return [...iteratePages(ctx, { containing: userId })]
      .flatMap(({ lines }) => lines.map(parseLine).filter(({ author }) => author.id === userId))
      .map((message) => ({
        id: message.id,
        channelId: message.channelId,
        at: new Date(getTime(message)).toISOString(),
        edited: message.editedAt !== null,
        text: readableText(message),
        attachments: message.attachments.map(({ filename, size }) => ({ filename, size })),
      }));
  },
  erase(ctx, userId) {
    if (!hasStoredMessages(ctx)) return;
    for (const page of iteratePages(ctx, { containing: userId })) {
      const kept = page.lines.filter((line) => parseLine(line).author.id !== userId);
      if (kept.length < page.lines.length) savePage(ctx, page, kept);
    }
  },
};

function parseLine(line: Line): RecentMessage {
  return JSON.parse(line.slice(line.indexOf(" ")));
}

function getTime({ id, editedAt }: RecentMessage): number {
  return editedAt ?? createdAt(id);
}

function getCutoff(ctx: GuildContext): number {
  return Date.now() - ctx.settings.get(recentMessagesSettings).retention;
}

function isExpired(ctx: GuildContext, id: string): boolean {
  return createdAt(id) <= getCutoff(ctx);
}
