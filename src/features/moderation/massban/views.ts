import { colors, type GuildContext, type Message, plain, type Translate, type ViewContext } from "edgewise";
import { mentionWithName } from "edgewise/members";
import { type Actor, formatActor } from "../tasks/actor.ts";
import { buildSections, formatEarlyStop, formatReport, type ListItem, type Section } from "../tasks/views.ts";
import type { SkipReason, Target } from "./screen.ts";

const fileName = "massban.txt";

export interface MassbanOutcome {
  banned: Target[];
  skipped: Target[];
  failed: Target[];
  /** The bot had to ban one user at a time. */
  lackedBulkBan?: boolean;
  hitNonMemberLimit?: boolean;
}

export interface MassbanPreview {
  readonly targets: readonly Target[];
  /** Numbers in the input that can't be IDs. */
  readonly invalid: readonly string[];
  readonly reason?: string;
  readonly deleteMessageSeconds: number;
  readonly lacksBulkBan?: boolean;
}

export function massbanPreviewView({ t }: ViewContext, preview: MassbanPreview): Message {
  const { targets, invalid, reason, deleteMessageSeconds, lacksBulkBan } = preview;
  const toBan = targets.filter(({ skip }) => !skip);
  const { fields, files } = buildSections(t, fileName, [
    { title: t("Members to ban"), items: toBan.filter(({ isMember }) => isMember).map(toItem) },
    {
      title: t("Users to ban who aren't in this server"),
      items: toBan.filter(({ isMember }) => !isMember).map(toItem),
    },
    ...buildSkippedSections(t, targets),
    { title: t("Ignored: not valid IDs"), items: invalid.map((text) => ({ shown: `\`${text}\``, plain: text })) },
  ]);
  if (toBan.length === 0)
    return { embeds: [{ title: t("There's nobody to ban"), fields, color: colors.neutral }], files };

  const lines = [
    t("The bans are permanent, and I won't send DMs about them."),
    deleteMessageSeconds > 0 &&
      t("I'll also delete their messages from the last {period}.", {
        period: { duration: deleteMessageSeconds * 1000 },
      }),
    reason && t("Reason: {reason}", { reason: plain(reason) }),
  ];
  const description = formatReport(lines.filter(Boolean).join("\n"), lacksBulkBan && formatBulkBanTip(t));
  const title = t.plural(toBan.length, "Ban {count} user?", "Ban {count} users?");
  return { embeds: [{ title, description, fields, color: colors.caution }], files };
}

/** `remaining` holds those who weren't reached, if the mass ban stopped early. */
export function massbanReportView(
  { t }: ViewContext,
  { banned, skipped, failed, lackedBulkBan, hitNonMemberLimit }: MassbanOutcome,
  remaining: readonly Target[],
  problem: string | undefined,
  details = "",
): Message {
  const { fields, files } = buildSections(t, fileName, [
    { title: t("Banned"), items: banned.map(toItem) },
    ...buildSkippedSections(t, skipped),
    { title: t("Refused by Discord"), items: failed.map(toItem) },
    { title: t("Still to do"), items: remaining.map(toItem) },
  ]);
  const description = formatReport(
    details,
    formatEarlyStop(t, problem),
    hitNonMemberLimit
      ? t("This server has reached Discord's limit on banning users who aren't members. Try again later.")
      : failed.length > 0 && t("When Discord refuses a ban, it's usually because the ID doesn't belong to a user."),
    lackedBulkBan && formatBulkBanTip(t),
  ).trim();
  const title = t.plural(banned.length, "Mass ban: {count} user banned", "Mass ban: {count} users banned");
  return { embeds: [{ title, description: description || undefined, fields, color: colors.bad }], files };
}

export function massbanLogView(
  ctx: GuildContext,
  actor: Actor,
  outcome: MassbanOutcome,
  remaining: readonly Target[],
  problem: string | undefined,
): Message {
  const { t } = ctx;
  const details = [
    t("Moderator: {moderator}", { moderator: formatActor(ctx, actor) }),
    actor.reason && t("Reason: {reason}", { reason: plain(actor.reason) }),
  ];
  return massbanReportView(ctx, outcome, remaining, problem, details.filter(Boolean).join("\n"));
}

function buildSkippedSections(t: Translate, targets: readonly Target[]): Section[] {
  const titles: Record<SkipReason, string> = {
    staff: t("Skipped: staff"),
    protected: t("Skipped: protected role"),
    "above-moderator": t("Skipped: role not below the moderator's"),
    "above-bot": t("Skipped: role not below mine"),
    "already-banned": t("Skipped: already banned"),
  };
  return Object.entries(titles).map(([reason, title]) => ({
    title,
    items: targets.filter(({ skip }) => skip === reason).map(toItem),
  }));
}

function toItem({ id, name }: Target): ListItem {
  return { shown: mentionWithName(id, name), plain: name ? `${id} ${name}` : id };
}

function formatBulkBanTip(t: Translate): string {
  return t("Without the Manage Server permission, I have to ban users one at a time. With it, I can ban 200 at once.");
}
