import type { APIMessage } from "discord-api-types/v10";
import { type Channel, DiscordError, type GuildContext, second } from "edgewise";
import { readableText, snowflakeAt, withPostTitle } from "edgewise/messages";
import * as z from "zod";
import { serverTool } from "../tool.ts";
import { requireChatChannel } from "./lookup.ts";
import { channel_id, id, integer, limit, text } from "./parameters.ts";
import { type FetchedMessage, toMessageData, transcript } from "./transcript.ts";

const pageSize = 100;
/** Clients time out after about a minute. */
const timeLimit = 25 * second;
const highestId = 2n ** 63n - 1n;

/** Parses a message ID, or converts a date or time into the ID that a message sent then would have. */
function parseBound(given: string): bigint | undefined {
  if (/^\d{15,19}$/.test(given)) return BigInt(given);
  const moment = given.toUpperCase().replace(" ", "T");
  if (!z.union([z.iso.date(), z.iso.datetime({ offset: true })]).safeParse(moment).success) return undefined;
  const first = BigInt(snowflakeAt(Date.parse(moment)));
  if (first < 1n) return 1n;
  return first < highestId ? first : highestId;
}

const bound = (description: string): z.ZodType<bigint | undefined> =>
  z
    .string()
    .trim()
    .refine((given) => parseBound(given) !== undefined, "Expected 2026-01-31, 2026-01-31T18:00:00Z or a message ID")
    .transform(parseBound)
    .optional()
    .describe(`${description}: a date (midnight UTC), an RFC 3339 time or a message ID`);

const input = {
  channel_id,
  author_id: id("Only return messages from this user ID").optional(),
  author_name: text("Part of the author's username or display name (case-insensitive)", 100).optional(),
  content: text(
    "Text to find (case-insensitive), including in embeds, forwards, polls, stickers and file names",
    2000,
  ).optional(),
  after: bound("Only return messages after this"),
  before: bound("Only return messages before this"),
  limit: limit(1000).default(100),
  max_pages: integer("The maximum number of pages to scan, at 100 messages per page", 1, 100).default(20),
};

type Query = z.output<z.ZodObject<typeof input>>;

interface Scan {
  readonly found: FetchedMessage[];
  scanned: number;
  /** The message ID to continue from, or `undefined` if the scan reached the end. */
  next: string | undefined;
}

export const searchMessages = serverTool({
  name: "search_messages",
  description: "Search a channel's messages, newest first. If the result is truncated, pass next_before as before",
  effect: "reads",
  input,
  async run(ctx, query) {
    const { found, scanned, next } = await scan(ctx, await requireChatChannel(ctx, query.channel_id), query);
    const { text, data } = transcript.list(found);
    const summary = `Found ${found.length} matching message(s) out of ${scanned} scanned.`;
    const rest = next ? ` There may be more results. Call again with before=${next}.` : "";
    return {
      text: `${summary}${rest}\n${text}`,
      data: { ...data, scanned, truncated: Boolean(next), next_before: next },
    };
  },
});

async function scan({ discord }: GuildContext, channel: Channel, query: Query): Promise<Scan> {
  const deadline = Date.now() + timeLimit;
  const result: Scan = { found: [], scanned: 0, next: query.before?.toString() };
  for (let pages = 0; pages < query.max_pages && Date.now() < deadline; pages++) {
    let page: APIMessage[];
    try {
      page = await discord.channels.getMessages(query.channel_id, { limit: pageSize, before: result.next });
    } catch (error) {
      // Return the partial result. A long scan also ends this way when it reaches Cloudflare's subrequest limit.
      if (pages > 0 && error instanceof DiscordError) return result;
      throw error;
    }
    for (const message of page.map((one) => withPostTitle(one, channel))) {
      if (query.after !== undefined && BigInt(message.id) <= query.after) return { ...result, next: undefined };
      if (result.found.length === query.limit) return result;
      result.scanned++;
      result.next = message.id;
      if (matches(message, query)) result.found.push(message);
    }
    if (page.length < pageSize) return { ...result, next: undefined };
  }
  return result;
}

function matches(message: FetchedMessage, query: Query): boolean {
  const { author } = message;
  const { embeds, components, attachments } = toMessageData(message);
  const has = (texts: (string | null)[], part: string | undefined): boolean =>
    part === undefined || texts.some((one) => one?.toLowerCase().includes(part.toLowerCase()));
  return (
    (query.author_id === undefined || author.id === query.author_id) &&
    has([author.username, author.global_name], query.author_name) &&
    has(
      [readableText(message), ...embeds, ...components, ...attachments.map(({ filename }) => filename)],
      query.content,
    )
  );
}
