import { colors, createdAt, type GuildContext } from "edgewise";
import { describeMessage } from "edgewise/messages";
import { findMessageVersions, type RecentMessage } from "../../recent-messages/index.ts";
import { isIgnored, toSubject } from "../members.ts";
import type { LogEvent } from "../queue.ts";
import { type Entry, type EntryContext, type Format, formatCause, plainFormat } from "./format.ts";

export function buildDeletionEntry(
  view: EntryContext,
  { messageId, channelId }: LogEvent<"deletions">,
): Entry | undefined {
  const { ctx, format } = view;
  const { t } = ctx;
  const message = findMessageVersions(ctx, messageId).at(-1);
  if (message && isLeftOut(ctx, message)) return undefined;
  const lines = [
    ...(message ? [t("Author: {user}", { user: format.user(toSubject(message.author)) })] : []),
    t("Channel: {channel}", { channel: format.channel(channelId) }),
    t("Sent: {time}", { time: format.time(createdAt(messageId)) }),
    ...formatCause(view),
    ...(view.showsText || !message ? formatContents(ctx, format, message) : [explainHiddenText(ctx)]),
  ];
  return { title: t("Message deleted"), color: colors.bad, lines, footer: t("Message ID: {id}", { id: messageId }) };
}

export function buildEditEntry({ ctx, format, showsText }: EntryContext, event: LogEvent<"edits">): Entry | undefined {
  const { t } = ctx;
  const { subject, channelId, messageId, editedAt } = event;
  const versions = findMessageVersions(ctx, messageId);
  const index = versions.findIndex((version) => version.editedAt === editedAt);
  const [before, after] = [versions[index - 1], versions[index]];
  const [oldText, newText] = [formatContents(ctx, format, before), formatContents(ctx, format, after)];
  if (before && oldText.join() === newText.join()) return undefined;
  const change = after ? [t("Before:"), ...oldText, t("After:"), ...newText] : newText;
  const lines = [
    t("Author: {user}", { user: format.user(subject) }),
    t("Message: {link}", { link: `https://discord.com/channels/${ctx.guildId}/${channelId}/${messageId}` }),
    ...(showsText ? change : [explainHiddenText(ctx)]),
  ];
  return { title: t("Message edited"), color: colors.caution, lines, footer: t("Message ID: {id}", { id: messageId }) };
}

export function buildPurgeEntry(view: EntryContext, { channelId, messageIds }: LogEvent<"purges">): Entry | undefined {
  const { ctx, format, showsText } = view;
  const { t } = ctx;
  const stored = messageIds
    .flatMap((id) => findMessageVersions(ctx, id).at(-1) ?? [])
    .sort((a, b) => Number(BigInt(a.id) - BigInt(b.id)));
  const shown = stored.filter((message) => !isLeftOut(ctx, message));
  const unknown = messageIds.length - stored.length;
  if (shown.length + unknown === 0) return undefined;
  const lines = [
    t("Channel: {channel}", { channel: format.channel(channelId) }),
    ...formatCause(view),
    ...(unknown > 0 ? [t("I don't have a copy of {count} of them.", { count: unknown })] : []),
    ...(showsText ? [] : [explainHiddenText(ctx)]),
  ];
  const transcript = shown.flatMap((message) => [
    `[${plainFormat.time(createdAt(message.id))}] ${plainFormat.user(toSubject(message.author))}`,
    ...formatContents(ctx, plainFormat, message),
  ]);
  return {
    title: t.plural(messageIds.length, "{count} message purged", "{count} messages purged"),
    color: colors.bad,
    lines,
    footer: t("Message ID: {id}", { id: messageIds[0] ?? "" }),
    file: showsText && shown.length > 0 ? { name: "purged-messages.txt", text: transcript.join("\n") } : undefined,
  };
}

export function explainHiddenText({ t }: GuildContext): string {
  return t("The text is hidden, because not everyone who can read this log may see that channel.");
}

function isLeftOut(ctx: GuildContext, { author }: RecentMessage): boolean {
  return author.id === ctx.config.DISCORD_APPLICATION_ID || isIgnored(ctx, toSubject(author));
}

/** Discord deletes a message's files along with it, so only their names and sizes can be shown. */
function formatContents({ t }: GuildContext, format: Format, message: RecentMessage | undefined): string[] {
  if (!message) return [t("I don't have a copy of the text.")];
  // Link previews are left out, since the author didn't write them.
  const embeds = message.author.bot ? message.embeds?.filter(({ type = "rich" }) => type === "rich") : [];
  const text = describeMessage({ ...message, embeds });
  const files = [...message.attachments, ...(message.forwardedAttachments ?? [])].map(({ filename, size }) =>
    t("Attachment: {name} ({size} kB)", { name: format.name(filename), size: Math.ceil(size / 1000) }),
  );
  return [...(text ? [format.quote(text)] : []), ...files];
}
