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

export function formatActor({ config }: Pick<GuildContext, "config">, actor: Actor): string {
  return mentionWithName(actor.moderator?.id ?? config.DISCORD_APPLICATION_ID, getActorName(actor));
}

/** A rule's moderator only wrote it, but a raid's moderator chose to ban the wave. */
function getActorName({ moderator, source }: Actor): string | undefined {
  return source?.kind === "raid" && moderator ? moderator.username : (source?.name ?? moderator?.username);
}

/** The text for Discord's audit log, such as "/lock by ann: raid". */
export function buildAuditReason(ctx: GuildContext, commandName: string, actor: Actor): string {
  const { t } = withServerLocale(ctx);
  const text = t("{command} by {by}: {reason}", {
    command: t.command(commandName),
    by: getActorName(actor) ?? actor.source?.kind ?? "",
    reason: actor.reason ?? t("no reason given"),
  });
  return clip(text.replace(/\s+/g, " "), maxAuditReasonLength).trim();
}
