import { clip, colors, type Message, mention, plain, plainLine, timestamp, type ViewContext } from "edgewise";
import { htmlToText, maskedLink, resolveWebUrl } from "edgewise/text";
import type { Health } from "./health.ts";
import { findInlineImage } from "./images.ts";
import type { Item } from "./item.ts";
import type { Feed } from "./schema.ts";

const maxSummaryLength = 400;
/** Enough for any summary, and small enough to parse quickly. */
const maxHtmlLength = 50_000;
const maxDigestLength = 3500;

export async function itemView(feed: Feed, item: Item): Promise<Message> {
  const bodies = (item.bodies ?? []).map((body) => ({ ...body, html: body.html.slice(0, maxHtmlLength) }));
  const title = await formatTitle(item);
  const texts = await Promise.all(bodies.map(({ html }) => htmlToText(html)));
  const summary = texts.find((text) => text !== "" && text !== title);
  const image = item.image ?? (await findInlineImage(bodies, item.link ?? resolveWebUrl(feed.target))) ?? item.cover;
  const embed = {
    author: { name: feed.title },
    title: plainLine(title ?? feed.title),
    url: item.link,
    description: summary && plain(clip(summary, maxSummaryLength)),
    image: image === undefined ? undefined : { url: image },
    timestamp: item.date === undefined ? undefined : new Date(item.date).toISOString(),
    color: colors.neutral,
  };
  return { embeds: [embed] };
}

/** Lists as many items as fit in one message. */
export async function digestView({ t }: ViewContext, feed: Feed, items: readonly Item[]): Promise<Message> {
  let description = "";
  let left = items.length;
  for (const item of items) {
    const line = `${await formatDigestLine(feed, item)}\n`;
    if (description.length + line.length > maxDigestLength) break;
    description += line;
    left--;
  }
  if (left > 0) description += t("…and {count} more", { count: left });
  const title = t.plural(items.length, "{count} earlier item", "{count} earlier items");
  return { embeds: [{ author: { name: feed.title }, title, description, color: colors.neutral }] };
}

export async function formatDigestLine(feed: Feed, item: Item): Promise<string> {
  const title = clip((await formatTitle(item)) ?? feed.title, 100);
  return `- ${item.link ? maskedLink(title, item.link) : plainLine(title)}`;
}

/** For a second attempt, because Discord rejects some URLs that browsers accept. */
export function withoutUrls(message: Message): Message {
  return { ...message, embeds: message.embeds?.map(({ url: _url, image: _image, ...embed }) => embed) };
}

/** The feed's URL is left out, because it may contain a secret key. */
export function alertView({ t }: ViewContext, feed: Feed, problem: string): Message {
  const description = t(
    "{problem}\n\nThis feed posts in {channel}. I'll keep trying, but less often. Use `/feed check` to retry now, or `/feed remove` to remove it.",
    { problem, channel: mention.channel(feed.channelId) },
  );
  return {
    embeds: [{ title: t("{feed} isn't working", { feed: plainLine(feed.title) }), description, color: colors.bad }],
  };
}

export function formatFeedLine({ t }: ViewContext, feed: Feed, health: Health | undefined): string {
  const where = [mention.channel(feed.channelId), ...(feed.roleId ? [mention.role(feed.roleId)] : [])].join(" ");
  const lines = [`**${plainLine(feed.title)}** → ${where}`];
  if (health?.trouble) {
    const { since, problem } = health.trouble;
    lines.push(t("⚠️ Started failing {time}: {problem}", { time: timestamp(since), problem }));
  } else if (health) {
    lines.push(t("-# Last checked {time}", { time: timestamp(health.checkedAt) }));
  }
  if (feed.kind === "feed") lines.push(`-# <${feed.target}>`);
  return lines.join("\n");
}

export async function formatTitle({ titleHtml = "" }: Item): Promise<string | undefined> {
  return (await htmlToText(titleHtml.slice(0, maxHtmlLength))) || undefined;
}
