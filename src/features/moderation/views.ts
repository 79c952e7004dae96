import type { APIEmbed, APIEmbedField } from "discord-api-types/v10";
import {
  colors,
  type GuildContext,
  type Message,
  plain,
  plainLine,
  second,
  type Translate,
  timestamp,
  type ViewContext,
} from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import { excerpt } from "edgewise/text";
import {
  type CaseViewContext,
  formatCaseNumber,
  formatDuration,
  formatHeading,
  formatModerator,
  formatSource,
  formatTarget,
} from "./format.ts";
import { isExpiredWarning } from "./policy/warnings.ts";
import type { Action, Case, Punishment, UserAction, UserCase } from "./schema.ts";

const actionColors: Readonly<Record<Action, number>> = {
  ban: colors.bad,
  unban: colors.good,
  kick: colors.bad,
  timeout: colors.caution,
  untimeout: colors.good,
  warn: colors.caution,
  lock: colors.bad,
  unlock: colors.good,
  slowmode: colors.caution,
};

/** The reply to the moderator. */
export function resultView(
  ctx: CaseViewContext,
  { entry, notes }: { entry: UserCase; notes: readonly string[] },
): Message {
  const { t } = ctx;
  const values = { user: formatTarget(ctx, entry), length: formatDuration(t, entry) };
  const summary: Record<UserAction, string> = {
    ban: entry.expiresAt ? t("Banned {user} for {length}.", values) : t("Banned {user}.", values),
    unban: t("Unbanned {user}.", values),
    kick: t("Kicked {user}.", values),
    timeout: t("Timed out {user} for {length}.", values),
    untimeout: t("Removed the timeout from {user}.", values),
    warn: t("Warned {user}.", values),
  };
  const description = [summary[entry.action], ...notes.map((note) => `⚠️ ${note}`)].join("\n");
  const footer = { text: t("Case #{number}", { number: formatCaseNumber(entry) }) };
  return { embeds: [{ description, fields: buildDetailFields(t, entry), footer, color: actionColors[entry.action] }] };
}

export function formatReplacementNote(
  { t }: ViewContext,
  { action }: Case,
  { endsAt, caseNumber = 0 }: Punishment,
): string {
  if (endsAt === null) return t("This replaces a permanent ban.");
  const values = { number: formatCaseNumber({ number: caseNumber }), end: timestamp(endsAt, "f") };
  return action === "timeout"
    ? t("This replaces a timeout that would have ended on {end}.", values)
    : t("This replaces the tempban from case #{number}, which would have ended on {end}.", values);
}

/** A case as the log channel shows it. It leaves out the notes, because members may be able to read the log. */
export function logView(ctx: CaseViewContext, entry: Case): Message {
  return { embeds: [buildCaseEmbed(ctx, entry)] };
}

export function buildCaseEmbed(ctx: CaseViewContext, entry: Case): APIEmbed {
  const { t } = ctx;
  const heading = formatHeading(t, entry);
  const fields = buildPartyFields(ctx, entry);
  if (entry.expiresAt) fields.push({ name: t("Duration"), value: formatDuration(t, entry), inline: true });
  return {
    title: entry.voidedAt ? t("{heading} (void)", { heading }) : heading,
    description: entry.replaced ? formatReplacementNote(ctx, entry, entry.replaced) : formatSlowmode(t, entry),
    fields: [...fields, ...buildDetailFields(t, entry), ...buildChangeFields(ctx, entry)],
    footer: entry.userId === null ? undefined : { text: t("User ID: {id}", { id: entry.userId }) },
    timestamp: entry.createdAt.toISOString(),
    color: entry.voidedAt ? colors.neutral : actionColors[entry.action],
  };
}

/** The direct message to the member. */
export function noticeView({ t }: ViewContext, entry: UserCase, serverName: string): Message {
  const values = { server: `**${plainLine(serverName)}**`, length: formatDuration(t, entry) };
  const description: Record<UserAction, string> = {
    ban: entry.expiresAt
      ? t("You have been banned from {server} for {length}.", values)
      : t("You have been banned from {server}.", values),
    unban: t("You have been unbanned from {server}.", values),
    kick: t("You have been kicked from {server}.", values),
    timeout: t("You have been timed out in {server} for {length}.", values),
    untimeout: t("Your timeout in {server} has been removed.", values),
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
  const user = formatTarget(ctx, entry);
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

export function formatHistoryLine(ctx: CaseViewContext & Pick<GuildContext, "settings">, entry: Case): string {
  const { t } = ctx;
  const length = entry.expiresAt ? ` (${formatDuration(t, entry)})` : "";
  const origin = t("{date} by {moderator}", {
    date: timestamp(entry.createdAt, "d"),
    moderator: formatModerator(ctx, entry),
  });
  const notes = entry.notes.length > 0 && t.plural(entry.notes.length, "{count} note", "{count} notes");
  const parts = [
    `**${formatHeading(t, entry)}**${length}`,
    origin,
    formatSource(t, entry),
    notes,
    entry.voidedAt ? t("void") : isExpiredWarning(ctx, entry) && t("expired"),
  ];
  return `${parts.filter(Boolean).join(" · ")}${formatReasonLine(entry)}`;
}

export function formatOutageNote({ t }: ViewContext): string {
  return t("I can't reach my database right now, so older cases may be missing.");
}

export function formatTempbanLine(ctx: CaseViewContext, entry: Case): string {
  const { t } = ctx;
  const line = t("{user} · ends {when} · case #{number} by {moderator}", {
    user: formatTarget(ctx, entry),
    when: timestamp(Number(entry.expiresAt)),
    number: formatCaseNumber(entry),
    moderator: formatModerator(ctx, entry),
  });
  return `${line}${formatReasonLine(entry)}`;
}

function followUpView(ctx: CaseViewContext, entry: Case, description: string, color: number): Message {
  return { embeds: [{ title: formatHeading(ctx.t, entry), description, fields: buildPartyFields(ctx, entry), color }] };
}

function buildPartyFields(ctx: CaseViewContext, entry: Case): APIEmbedField[] {
  const { t } = ctx;
  const source = formatSource(t, entry);
  return [
    { name: entry.userId === null ? t("Channel") : t("User"), value: formatTarget(ctx, entry), inline: true },
    { name: t("Moderator"), value: formatModerator(ctx, entry), inline: true },
    ...(source ? [{ name: t("Source"), value: source, inline: true }] : []),
  ];
}

function buildDetailFields(t: Translate, { expiresAt, reason }: Case): APIEmbedField[] {
  return [
    ...(expiresAt ? [{ name: t("Ends"), value: `${timestamp(expiresAt, "f")} (${timestamp(expiresAt)})` }] : []),
    ...(reason ? [{ name: t("Reason"), value: plain(reason) }] : []),
  ];
}

function buildChangeFields(ctx: CaseViewContext, entry: Case): APIEmbedField[] {
  const { t } = ctx;
  const describe = (at: Date, userId: string): string =>
    t("{date} by {moderator}", { date: timestamp(at, "f"), moderator: mentionWithCachedName(ctx, userId) });
  const fields: APIEmbedField[] = [];
  if (entry.editedAt && entry.editedBy)
    fields.push({ name: t("Edited"), value: describe(entry.editedAt, entry.editedBy) });
  if (entry.voidedAt && entry.voidedBy) {
    const value = describe(entry.voidedAt, entry.voidedBy) + formatReasonLine({ reason: entry.voidReason }, 800);
    fields.push({ name: entry.isReversed ? t("Reversed and voided") : t("Voided"), value });
  }
  return fields;
}

function formatSlowmode(t: Translate, { amount }: Case): string | undefined {
  if (amount === null) return undefined;
  return amount === 0
    ? t("Slowmode was turned off.")
    : t("Members have to wait {delay} between messages.", { delay: t.duration(amount * second) });
}

function formatReasonLine({ reason }: Pick<Case, "reason">, maxLength = 200): string {
  return reason ? `\n> ${excerpt(reason, maxLength)}` : "";
}
