import { clip, type GuildContext, type Member, withServerLocale } from "edgewise";
import { mentionWithName } from "edgewise/members";
import type { CaseSource } from "../schema.ts";

/** Below Discord's limit, so that the reason is stored exactly as it was sent. */
const maxAuditReasonLength = 400;

/** Who asked for a task, and why: a moderator, or an automatic source such as raid protection. */
export interface Actor {
  readonly moderator?: Member;
  readonly source?: CaseSource;
  readonly reason?: string;
}

/** The parts of a case that say who acted. */
export function toCaseAuthor({ moderator, source, reason }: Actor): {
  moderatorId?: string;
  source?: CaseSource;
  reason?: string;
} {
  return { moderatorId: moderator?.id, source, reason };
}

export function formatActor({ config }: Pick<GuildContext, "config">, { moderator, source }: Actor): string {
  return mentionWithName(moderator?.id ?? config.DISCORD_APPLICATION_ID, source?.name ?? moderator?.username);
}

/** The text for Discord's audit log, such as "/lock by ann: raid". */
export function buildAuditReason(ctx: GuildContext, commandName: string, { moderator, source, reason }: Actor): string {
  const { t } = withServerLocale(ctx);
  const text = t("{command} by {by}: {reason}", {
    command: t.command(commandName),
    by: source?.name ?? moderator?.username ?? source?.kind ?? "",
    reason: reason ?? t("no reason given"),
  });
  return clip(text.replace(/\s+/g, " "), maxAuditReasonLength).trim();
}
