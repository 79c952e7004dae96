import { colors, type GuildContext, type Message, mention, plainLine, row, timestamp } from "edgewise";
import { buildRolePing } from "edgewise/messages";
import { formatWeeklyTime } from "edgewise/time";
import { subscribe } from "./components/subscribe.ts";
import type { PageImages } from "./images.ts";
import type { ScheduledDocument } from "./schema.ts";

export function documentView(
  ctx: GuildContext,
  document: ScheduledDocument,
  { files, pageCount }: PageImages,
): Message {
  const { id, title, url, roleId } = document;
  const embeds = files.map(({ name }, index) => ({
    ...(index === 0 && { title: plainLine(title), url }),
    image: { url: `attachment://${name}` },
    footer:
      pageCount > 1 ? { text: ctx.t("Page {page} of {pages}", { page: index + 1, pages: pageCount }) } : undefined,
    color: colors.neutral,
  }));
  const components = roleId ? [row(subscribe.view(ctx, { id }, { label: ctx.t("Subscribe"), emoji: "🔔" }))] : [];
  return { ...buildRolePing(roleId), embeds, files, components };
}

/** Turns a `documentView` into a plain link, for a channel where the bot may not attach files or embed links. */
export function toLinkView({ content, ping, components }: Message, document: ScheduledDocument): Message {
  const lines = [content, `**${plainLine(document.title)}**`, document.url];
  return { content: lines.filter(Boolean).join("\n"), ping, components };
}

export function formatDocument({ t }: GuildContext, document: ScheduledDocument, next: Date): string {
  return t("**{title}** → {channel}, every {when}. Next: {next}", {
    title: plainLine(document.title),
    channel: mention.channel(document.channelId),
    when: formatWeeklyTime(document, t),
    next: timestamp(next, "f"),
  });
}

export function alertView({ t }: GuildContext, document: ScheduledDocument, problem: string): Message {
  const title = t("I couldn't post {title}", { title: plainLine(document.title) });
  const description = t(
    "{problem}\n\nThis document is scheduled for {channel}. I'll keep trying for a few hours. Use `/document post` to retry now, or `/document edit` to change it.",
    { problem, channel: mention.channel(document.channelId) },
  );
  return { embeds: [{ title, description, color: colors.bad }] };
}
