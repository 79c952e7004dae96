import type { APIEmbed } from "discord-api-types/v10";
import { clip, colors, type FileToSend, type GuildContext, type Message } from "edgewise";
import type { ChannelDirectory } from "edgewise/members";
import type { LogEvent } from "../queue.ts";
import { categoryLabels } from "../settings.ts";
import { createEmbedFormat, createFileFormat, type Entry, type Format, plainFormat } from "./format.ts";

export interface Item {
  readonly event: LogEvent;
  /** Returns nothing if there turns out to be nothing to log, as for an ignored user's message. */
  render(format: Format): Entry | undefined;
}

interface Post {
  readonly embeds: APIEmbed[];
  readonly files: FileToSend[];
  length: number;
}

/** Discord accepts five messages in five seconds in a channel, so a larger batch becomes one file. */
const maxPosts = 3;
const maxEmbeds = 10;
const maxPostLength = 6_000;
const maxDescriptionLength = 4_096;
/** A character takes up to three bytes, and a server without boosts accepts 10 MB. */
const maxFileLength = 3_000_000;

/** Arranges one log channel's entries as a few posts, or as a summary and a file if there are too many. */
export function layOutPosts(ctx: GuildContext, directory: ChannelDirectory, items: readonly Item[]): Message[] {
  const [embedFormat, fileFormat] = [createEmbedFormat(ctx), createFileFormat(directory)];
  const posts: Post[] = [];
  for (const item of items) {
    const entry = item.render(embedFormat);
    if (!entry) continue;
    const { embed, file } = buildEmbed(ctx, item, entry, fileFormat);
    const length = [embed.title, embed.description, embed.footer?.text].join("").length;
    let post = posts.at(-1);
    if (
      !post ||
      post.embeds.length === maxEmbeds ||
      post.length + length > maxPostLength ||
      (file && post.files.length > 0)
    ) {
      if (posts.length === maxPosts) return [buildSummary(ctx, items, fileFormat)];
      post = { embeds: [], files: [], length: 0 };
      posts.push(post);
    }
    post.embeds.push(embed);
    if (file) post.files.push(file);
    post.length += length;
  }
  return posts.map(({ embeds, files }) => ({ embeds, files }));
}

function buildEmbed(
  ctx: GuildContext,
  item: Item,
  entry: Entry,
  fileFormat: Format,
): { embed: APIEmbed; file?: FileToSend } {
  const { title, color, lines, footer, file } = entry;
  const description = lines.join("\n");
  const embed = {
    title,
    color,
    description,
    timestamp: new Date(item.event.at).toISOString(),
    footer: footer ? { text: footer } : undefined,
  };
  if (description.length <= maxDescriptionLength) return { embed, file: file && buildFile(ctx, file.name, file.text) };
  return {
    embed: { ...embed, description: `${clip(description, 1_500)}\n${ctx.t("The full text is in the attached file.")}` },
    file: buildFile(ctx, "entry.txt", formatAsText(item.event, item.render(fileFormat) ?? entry)),
  };
}

function buildSummary(ctx: GuildContext, items: readonly Item[], format: Format): Message {
  const { t } = ctx;
  const rendered = items.flatMap(({ event, render }) => {
    const entry = render(format);
    return entry ? { event, entry } : [];
  });
  const counts = [...Map.groupBy(rendered, ({ event }) => event.kind)].map(([kind, group]) => {
    const label = kind === "gap" || kind === "purgeCause" ? t("Gap in the log") : t.declared(categoryLabels[kind]);
    return `- ${label}: ${group.length.toLocaleString(t.locale)}`;
  });
  const description = [
    t("Too much happened at once to post separately, so the details are in the attached file."),
    ...counts,
  ];
  const embed = {
    title: t.plural(rendered.length, "{count} event", "{count} events"),
    description: description.join("\n"),
    color: colors.caution,
    // The time also tells this post from the last one, if a retry has to look for it.
    footer: { text: plainFormat.time(rendered[0]?.event.at ?? 0) },
  };
  const text = rendered.map(({ event, entry }) => formatAsText(event, entry)).join("\n\n");
  return { embeds: [embed], files: [buildFile(ctx, "events.txt", text)] };
}

function formatAsText({ at }: LogEvent, { title, lines, footer, file }: Entry): string {
  return [`[${plainFormat.time(at)}] ${title}`, ...lines, footer, file?.text].filter(Boolean).join("\n");
}

function buildFile({ t }: GuildContext, name: string, text: string): FileToSend {
  const data =
    text.length > maxFileLength ? `${clip(text, maxFileLength)}\n${t("The rest didn't fit in this file.")}` : text;
  return { name, data, contentType: "text/plain; charset=utf-8" };
}
