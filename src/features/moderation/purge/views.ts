import { colors, type Message, mention, plainLine, type Translate, type ViewContext } from "edgewise";
import { mentionWithName } from "edgewise/members";
import type { MessageKind } from "./filter.ts";
import { getScanLimit, type PurgeRequest, type PurgeResult } from "./purge.ts";

/** Who a purge's log post names. */
export interface PurgeParties {
  readonly moderator: { readonly id: string; readonly name: string };
  readonly authorName?: string;
}

export function formatPurgeSummary(
  { t }: ViewContext,
  { deleted, shortfall }: PurgeResult,
  requested: number,
  scanLimit = getScanLimit({}),
): string {
  if (!shortfall) return t.plural(deleted, "Deleted {count} message.", "Deleted {count} messages.");
  const causes = {
    "too-old": t("The remaining messages are more than 14 days old, and Discord doesn't allow deleting those in bulk."),
    "no-more": t("I didn't find any more messages to delete."),
    "scan-limit": t("I can only search the last {count} messages.", { count: scanLimit }),
  };
  return `${t("Deleted {deleted} of {asked} messages.", { deleted, asked: requested })} ${causes[shortfall]}`;
}

export function purgeLogView(
  { t }: ViewContext,
  { channelId, authorId, only, contains }: PurgeRequest,
  { moderator, authorName }: PurgeParties,
  deleted: number,
): Message {
  const fields = [
    { name: t("Channel"), value: mention.channel(channelId) },
    { name: t("Moderator"), value: mentionWithName(moderator.id, moderator.name) },
    { name: t("Author"), value: authorId && mentionWithName(authorId, authorName) },
    { name: t("Filter"), value: only && formatKind(t, only) },
    { name: t("Containing"), value: contains && plainLine(contains) },
  ].flatMap(({ name, value }) => (value ? [{ name, value, inline: true }] : []));
  const title = t.plural(deleted, "{count} message deleted", "{count} messages deleted");
  return { embeds: [{ title, fields, timestamp: new Date().toISOString(), color: colors.bad }] };
}

/** The choices of the `only` option. */
export const kindLabels: Readonly<Record<MessageKind, string>> = {
  bots: "Messages from bots",
  humans: "Messages from people",
  links: "Messages with links",
  invites: "Messages with invites",
  attachments: "Messages with attachments",
  embeds: "Messages with embeds",
  mentions: "Messages with mentions",
};

function formatKind(t: Translate, kind: MessageKind): string {
  return t.declared(kindLabels[kind]);
}
