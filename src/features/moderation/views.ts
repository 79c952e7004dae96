import type { APIEmbedField } from "discord-api-types/v10";
import {
  colors,
  displayName,
  type GuildContext,
  type MemberContext,
  type Message,
  mention,
  type Person,
  plain,
  plainLine,
  type Translate,
  timestamp,
  type ViewContext,
} from "edgewise";
import { loadNames, mentionWithCachedName, mentionWithName } from "edgewise/members";
import type { HasStorage } from "edgewise/storage";
import { excerpt } from "edgewise/text";
import type { Punishment } from "./punishment.ts";
import { maxScanned, type PurgeResult } from "./purge.ts";
import type { Action, Case } from "./schema.ts";

/** Call `loadCaseNames` first, because cases do not store the moderator's name, and imported ones store no names. */
type CaseViewContext = ViewContext & HasStorage;

export function loadCaseNames(ctx: GuildContext, entries: readonly Case[]): Promise<void> {
  const unnamed = entries.flatMap(({ userId, userName, moderatorId, via }) => [
    ...(userName ? [] : [userId]),
    ...(via ? [] : [moderatorId]),
  ]);
  return loadNames(ctx, unnamed);
}

const actionColors: Readonly<Record<Action, number>> = {
  ban: colors.bad,
  unban: colors.good,
  kick: colors.bad,
  timeout: colors.caution,
  warn: colors.caution,
};

/** The reply to the moderator. */
export function resultView(ctx: CaseViewContext, { entry, notes }: { entry: Case; notes: readonly string[] }): Message {
  const { t } = ctx;
  const values = { user: formatUser(ctx, entry), length: formatDuration(t, entry) };
  const summary: Record<Action, string> = {
    ban: entry.expiresAt ? t("Banned {user} for {length}.", values) : t("Banned {user}.", values),
    unban: t("Unbanned {user}.", values),
    kick: t("Kicked {user}.", values),
    timeout: t("Timed out {user} for {length}.", values),
    warn: t("Warned {user}.", values),
  };
  const description = [summary[entry.action], ...notes.map((note) => `⚠️ ${note}`)].join("\n");
  const footer = { text: t("Case #{number}", { number: String(entry.number) }) };
  return { embeds: [{ description, fields: buildDetailFields(t, entry), footer, color: actionColors[entry.action] }] };
}

export function formatReplacementNote({ t }: ViewContext, { action, endsAt, caseNumber }: Punishment): string {
  if (!Number.isFinite(endsAt)) return t("This replaces a permanent ban.");
  const values = { number: String(caseNumber), end: timestamp(endsAt, "f") };
  return action === "timeout"
    ? t("This replaces a timeout that would have ended on {end}.", values)
    : t("This replaces the tempban from case #{number}, which would have ended on {end}.", values);
}

export function logView(ctx: CaseViewContext, entry: Case, replaced?: Punishment): Message {
  const { t } = ctx;
  const fields = buildPartyFields(ctx, entry);
  if (entry.expiresAt) fields.push({ name: t("Duration"), value: formatDuration(t, entry), inline: true });
  const embed = {
    title: formatHeading(t, entry),
    description: replaced && formatReplacementNote(ctx, replaced),
    fields: [...fields, ...buildDetailFields(t, entry)],
    footer: { text: t("User ID: {id}", { id: entry.userId }) },
    timestamp: entry.createdAt.toISOString(),
    color: actionColors[entry.action],
  };
  return { embeds: [embed] };
}

/** The direct message to the member. */
export function noticeView({ t }: ViewContext, entry: Case, serverName: string): Message {
  const values = { server: `**${plainLine(serverName)}**`, length: formatDuration(t, entry) };
  const description: Partial<Record<Action, string>> = {
    ban: entry.expiresAt
      ? t("You have been banned from {server} for {length}.", values)
      : t("You have been banned from {server}.", values),
    kick: t("You have been kicked from {server}.", values),
    timeout: t("You have been timed out in {server} for {length}.", values),
    warn: t("You have been warned in {server}.", values),
  };
  const embed = { description: description[entry.action], fields: buildDetailFields(t, entry) };
  return { embeds: [{ ...embed, color: actionColors[entry.action] }] };
}

const outcomeColors = { expired: colors.good, lifted: colors.good, replaced: colors.bad, failed: colors.caution };

/** How a tempban ended, or that an unconfirmed action turned out to have failed. */
export type Outcome = keyof typeof outcomeColors;

export function outcomeView(ctx: CaseViewContext, entry: Case, outcome: Outcome): Message {
  const { t } = ctx;
  const user = formatUser(ctx, entry);
  const descriptions: Record<Outcome, string> = {
    expired: t("The tempban has expired. {user} can now rejoin.", { user }),
    lifted: t("{user} was unbanned manually, so this tempban has ended.", { user }),
    replaced: t("{user} was banned again manually, so I won't unban them automatically.", { user }),
    failed: t("This action didn't go through on Discord, so I removed the case. Please run the command again."),
  };
  return followUpView(ctx, entry, descriptions[outcome], outcomeColors[outcome]);
}

export function stuckView(ctx: CaseViewContext, entry: Case, advice: string): Message {
  const { t } = ctx;
  const description =
    entry.state === "active"
      ? t("This tempban has expired, but I couldn't unban the user. {advice} I'll keep trying.", { advice })
      : t("I couldn't confirm whether this action went through. {advice} I'll keep trying.", { advice });
  return followUpView(ctx, entry, description, colors.caution);
}

export function formatHistoryLine(ctx: CaseViewContext, entry: Case): string {
  const { t } = ctx;
  const length = entry.expiresAt ? ` (${formatDuration(t, entry)})` : "";
  const origin = t("{date} by {moderator}", {
    date: timestamp(entry.createdAt, "d"),
    moderator: formatModerator(ctx, entry),
  });
  return `**${formatHeading(t, entry)}**${length} · ${origin}${formatReasonLine(entry)}`;
}

export function formatTempbanLine(ctx: CaseViewContext, entry: Case): string {
  const { t } = ctx;
  const line = t("{user} · ends {when} · case #{number} by {moderator}", {
    user: formatUser(ctx, entry),
    when: timestamp(Number(entry.expiresAt)),
    number: String(entry.number),
    moderator: formatModerator(ctx, entry),
  });
  return `${line}${formatReasonLine(entry)}`;
}

export function formatPurgeSummary({ t }: ViewContext, { deleted, shortfall }: PurgeResult, requested: number): string {
  if (!shortfall) return t.plural(deleted, "Deleted {count} message.", "Deleted {count} messages.");
  const causes = {
    "too-old": t("The remaining messages are more than 14 days old, and Discord doesn't allow deleting those in bulk."),
    "no-more": t("I didn't find any more messages to delete."),
    "scan-limit": t("I can only search the last {count} messages.", { count: maxScanned }),
  };
  return `${t("Deleted {deleted} of {asked} messages.", { deleted, asked: requested })} ${causes[shortfall]}`;
}

export function purgeLogView({ t, channel, user }: MemberContext, deleted: number, author?: Person): Message {
  const fields = [
    { name: t("Channel"), value: mention.channel(channel.id), inline: true },
    { name: t("Moderator"), value: mentionWithName(user.id, displayName(user)), inline: true },
    ...(author ? [{ name: t("Author"), value: mentionWithName(author.id, displayName(author)), inline: true }] : []),
  ];
  const title = t.plural(deleted, "{count} message deleted", "{count} messages deleted");
  return { embeds: [{ title, fields, timestamp: new Date().toISOString(), color: colors.bad }] };
}

function followUpView(ctx: CaseViewContext, entry: Case, description: string, color: number): Message {
  return { embeds: [{ title: formatHeading(ctx.t, entry), description, fields: buildPartyFields(ctx, entry), color }] };
}

function formatHeading(t: Translate, { number, action, expiresAt }: Case): string {
  const kinds: Record<Action, string> = {
    ban: expiresAt ? t("Tempban") : t("Ban"),
    unban: t("Unban"),
    kick: t("Kick"),
    timeout: t("Timeout"),
    warn: t("Warning"),
  };
  return t("Case #{number}: {kind}", { number: String(number), kind: kinds[action] });
}

function buildPartyFields(ctx: CaseViewContext, entry: Case): APIEmbedField[] {
  const { t } = ctx;
  return [
    { name: t("User"), value: formatUser(ctx, entry), inline: true },
    { name: t("Moderator"), value: formatModerator(ctx, entry), inline: true },
  ];
}

function buildDetailFields(t: Translate, { expiresAt, reason }: Case): APIEmbedField[] {
  return [
    ...(expiresAt ? [{ name: t("Ends"), value: `${timestamp(expiresAt, "f")} (${timestamp(expiresAt)})` }] : []),
    ...(reason ? [{ name: t("Reason"), value: plain(reason) }] : []),
  ];
}

function formatUser(ctx: HasStorage, { userId, userName }: Case): string {
  return userName ? mentionWithName(userId, userName) : mentionWithCachedName(ctx, userId);
}

function formatModerator(ctx: HasStorage, { moderatorId, via }: Case): string {
  return via === null ? mentionWithCachedName(ctx, moderatorId) : mentionWithName(moderatorId, via);
}

function formatDuration(t: Translate, { createdAt, expiresAt }: Case): string {
  return expiresAt ? t.duration(expiresAt.getTime() - createdAt.getTime()) : "";
}

function formatReasonLine({ reason }: Case): string {
  return reason ? `\n> ${excerpt(reason, 200)}` : "";
}
