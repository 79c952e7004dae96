import type { APIEmbed } from "discord-api-types/v10";
import { colors, type GuildContext, mention, plainLine, type Translate, timestamp } from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import type { Chargeback } from "../schema.ts";

const resolvedColor = 0x95a5a6;

export function buildAlertEmbed(ctx: GuildContext, entry: Chargeback, notes: readonly string[]): APIEmbed {
  const { t } = ctx;
  const { userId } = entry;
  const fields = [
    { name: t("Player"), value: plainLine(entry.username) },
    { name: t("Tier"), value: plainLine(entry.tier) },
    { name: t("Discord"), value: userId ? `${mentionWithCachedName(ctx, userId)}\n${userId}` : t("Not linked") },
    { name: t("MC UUID"), value: plainLine(entry.uuid) },
    { name: t("Time"), value: formatTime(entry.chargedAt) },
  ];
  const lines = [...formatRestriction(t, entry), ...formatDecision(ctx, entry), ...notes.map((note) => `⚠️ ${note}`)];
  return {
    title: t("Chargeback"),
    description: lines.join("\n"),
    fields: fields.map(({ name, value }) => ({ name, value: value || t("Unknown"), inline: true })),
    color: entry.decision || entry.restoredBy ? resolvedColor : colors.bad,
  };
}

function formatRestriction(t: Translate, entry: Chargeback): string[] {
  const { keptRoles } = entry;
  const role = mention.role(entry.restrictedRole ?? "");
  switch (entry.restriction) {
    case "pending":
    case "unlinked":
      return [t("No Discord account is linked, so I didn't change any roles.")];
    case "no-role":
      return [t("No restricted role is set in `/config`, so I didn't change any roles.")];
    case "absent":
      return [t("They weren't in this server, so I didn't change any roles.")];
    case "failed":
      return [t("⚠️ I couldn't restrict them, so please check their roles. {advice}", { advice: entry.problem ?? "" })];
    case "applied": {
      const removed = (entry.savedRoles ?? []).filter((id) => !keptRoles.includes(id)).map(mention.role);
      const gave =
        removed.length > 0
          ? t("I gave them {role} and removed {roles}, which can be restored later.", {
              role,
              roles: { list: removed },
            })
          : t("I gave them {role}. No roles were removed.", { role });
      const kept = t("⚠️ I couldn't remove these roles because they're managed by Discord or above my role: {roles}.", {
        roles: { list: keptRoles.map(mention.role) },
      });
      return keptRoles.length > 0 ? [gave, kept] : [gave];
    }
  }
}

function formatDecision(ctx: GuildContext, entry: Chargeback): string[] {
  const { t } = ctx;
  const staff = mentionWithCachedName(ctx, entry.decidedBy ?? "");
  const lines: string[] = [];
  if (entry.decision === "dismiss") lines.push(t("Dismissed by {staff}.", { staff }));
  if (entry.bannedOnDiscord) lines.push(t("Banned on Discord by {staff}.", { staff }));
  if (entry.bannedInGame) lines.push(t("Banned in Minecraft by {staff}.", { staff }));
  if (entry.decision === "ban" && entry.userId && !entry.bannedOnDiscord) lines.push(t("**Not** banned on Discord."));
  if (entry.decision === "ban" && !entry.bannedInGame) lines.push(t("**Not** banned in Minecraft."));
  if (entry.restoredBy)
    lines.push(t("Roles restored by {staff}.", { staff: mentionWithCachedName(ctx, entry.restoredBy) }));
  return lines;
}

/** Uses a Discord timestamp if the plugin included a time zone, and otherwise shows the text as it was sent. */
function formatTime(text: string): string {
  const moment = /^\d{4}-.*T.*(Z|[+-]\d\d:?\d\d)$/.test(text) ? Date.parse(text) : Number.NaN;
  return Number.isNaN(moment) ? plainLine(text) : timestamp(moment, "f");
}
