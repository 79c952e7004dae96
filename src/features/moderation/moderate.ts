import type { GuildContext } from "edgewise";
import { actInServer } from "edgewise/commands";
import type { RoleHierarchy } from "edgewise/members";
import { isMember } from "edgewise/members";
import { type AutomaticResult, punishAutomatically } from "./automatic.ts";
import { checkRequest, executeRequest, type ModerationRequest, type ModerationResult } from "./execute.ts";
import { escalate } from "./policy/escalation.ts";
import { countsAsWarning } from "./policy/warnings.ts";
import { findReplacedPunishment } from "./punishment.ts";
import { withUserLock } from "./user-lock.ts";

/**
 * Performs a moderation action and records it as a case. It works while Postgres is down. The log post, and any DM that
 * can wait, follow afterwards.
 */
export async function moderate(ctx: GuildContext, request: ModerationRequest): Promise<ModerationResult> {
  const hierarchy = await checkRequest(ctx, request);
  const result = await withUserLock(ctx, request.target.id, async () => {
    const replaced = await findReplacedPunishment(ctx, request.action, request.target);
    return executeRequest(ctx, request, { hierarchy, replaced });
  });
  return withEscalation(ctx, result, request, hierarchy);
}

/** Like `moderate`, but it skips rapid repeats and anything that would shorten a punishment. `skipped` says why. */
export async function moderateAutomatically(
  ctx: GuildContext,
  request: ModerationRequest,
  knownHierarchy?: RoleHierarchy,
): Promise<AutomaticResult> {
  const hierarchy = await checkRequest(ctx, request, knownHierarchy);
  const result = await punishAutomatically(ctx, request, hierarchy);
  return "skipped" in result ? result : withEscalation(ctx, result, request, hierarchy);
}

async function withEscalation(
  ctx: GuildContext,
  result: ModerationResult,
  { target, moderator }: ModerationRequest,
  hierarchy: RoleHierarchy,
): Promise<ModerationResult> {
  const { entry, notes } = result;
  if (!countsAsWarning(entry)) return result;
  const warner = moderator && isMember(moderator) ? actInServer(ctx, hierarchy, moderator) : undefined;
  return { entry, notes: [...notes, ...(await escalate(ctx, { hierarchy, target, warning: entry, warner }))] };
}
