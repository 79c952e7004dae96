import type { APIEmbed } from "discord-api-types/v10";
import type { GuildContext } from "edgewise";
import { isTransient } from "edgewise/errors";
import type { NewItem } from "./new-items.ts";
import type { Feed } from "./schema.ts";
import { formatDigestLine, itemView } from "./views.ts";

/** Discord's limit for a title is 256 characters, and longer ones are shortened when they are sent. */
const comparedLength = 200;

/**
 * Finds the items that are already among the channel's last 100 messages. A wipe loses the marks that were still in the
 * outbox, and those items would otherwise be posted again. When in doubt, an item counts as not posted.
 */
export async function findPostedItems(ctx: GuildContext, feed: Feed, items: readonly NewItem[]): Promise<NewItem[]> {
  const embeds = items.length > 0 ? await fetchFeedEmbeds(ctx, feed) : [];
  if (embeds.length === 0) return [];
  const postedKeys = new Set(embeds.map(getEmbedKey));
  const digestLines = new Set(embeds.flatMap(({ description = "" }) => description.split("\n")));
  const posted: NewItem[] = [];
  for (const item of items) {
    const [embed = {}] = (await itemView(feed, item)).embeds ?? [];
    if (postedKeys.has(getEmbedKey(embed)) || digestLines.has(await formatDigestLine(feed, item))) posted.push(item);
  }
  return posted;
}

async function fetchFeedEmbeds(ctx: GuildContext, feed: Feed): Promise<APIEmbed[]> {
  try {
    const messages = await ctx.discord.channels.getMessages(feed.channelId, { limit: 100 });
    return messages
      .filter(({ author }) => author.id === ctx.config.DISCORD_APPLICATION_ID)
      .flatMap(({ embeds }) => embeds)
      .filter(({ author }) => author?.name === feed.title);
  } catch (error) {
    if (isTransient(error)) throw error;
    // The history cannot be read, and repeating an item is better than losing it.
    return [];
  }
}

function getEmbedKey({ title = "", url, description = "", timestamp }: APIEmbed): string {
  const texts = [title, description].map((text) => text.trim().slice(0, comparedLength));
  return JSON.stringify([...texts, url, timestamp && Date.parse(timestamp)]);
}
