import { type GuildContext, mention, plainLine, type Translate, type ViewContext } from "edgewise";
import { loadNames, mentionWithCachedName, mentionWithName } from "edgewise/members";
import type { HasStorage } from "edgewise/storage";
import type { Action, Case } from "./schema.ts";

/** Call `loadCaseNames` first, because cases do not store the moderator's name, and imported ones store no names. */
export type CaseViewContext = ViewContext & HasStorage;

export function loadCaseNames(ctx: GuildContext, entries: readonly Case[]): Promise<void> {
  const userIds = entries.flatMap((entry) => [
    entry.userName ? null : entry.userId,
    isByIntegration(entry) ? null : entry.moderatorId,
    entry.editedBy,
    entry.voidedBy,
  ]);
  return loadNames(
    ctx,
    userIds.filter((id) => id !== null),
  );
}

/** A case's number for display. It is a question mark in the rare event that the case doesn't have one yet. */
export function formatCaseNumber({ number }: Pick<Case, "number">): string {
  return number > 0 ? String(number) : "?";
}

export function formatHeading(t: Translate, entry: Case): string {
  const kinds: Record<Action, string> = {
    ban: entry.expiresAt ? t("Tempban") : t("Ban"),
    unban: t("Unban"),
    kick: t("Kick"),
    timeout: t("Timeout"),
    untimeout: t("Timeout removed"),
    warn: t("Warning"),
    lock: t("Lock"),
    unlock: t("Unlock"),
    slowmode: t("Slowmode"),
  };
  return t("Case #{number}: {kind}", { number: formatCaseNumber(entry), kind: kinds[entry.action] });
}

/** The user, the channel or the server that a case is about. */
export function formatTarget(ctx: CaseViewContext, { userId, userName, channelId }: Case): string {
  if (userId === null) return channelId === null ? ctx.t("All channels") : mention.channel(channelId);
  return userName ? mentionWithName(userId, userName) : mentionWithCachedName(ctx, userId);
}

export function formatModerator(ctx: HasStorage, entry: Case): string {
  const { moderatorId, via } = entry;
  return isByIntegration(entry) ? mentionWithName(moderatorId, via) : mentionWithCachedName(ctx, moderatorId);
}

/** What caused a case. Returns `undefined` if `formatModerator` already says it all. */
export function formatSource(t: Translate, { source, via }: Case): string | undefined {
  if (source === "moderator" || source === "integration") return undefined;
  const kind = {
    rule: t("Rule"),
    automod: t("Automod"),
    raid: t("Raid protection"),
    escalation: t("Escalation"),
    discord: t("Outside this bot"),
    undo: t("Undo"),
  }[source];
  return via === null || via === kind ? kind : `${kind}: ${plainLine(via)}`;
}

export function formatDuration(t: Translate, { createdAt, expiresAt }: Case): string {
  return expiresAt ? t.duration(expiresAt.getTime() - createdAt.getTime()) : "";
}

/** In a backup from before cases had a source, only `via` shows this. */
function isByIntegration({ source, via }: Case): boolean {
  return via !== null && (source === "integration" || source === "moderator");
}
