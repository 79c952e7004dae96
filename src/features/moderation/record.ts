import type { GuildContext } from "edgewise";
import { getCase } from "./cases/local.ts";
import { addConfirmedCase, type CaseDraft, toCaseText, updateCase } from "./cases/store.ts";
import { queueFollowUps, updateLogPosts } from "./follow-ups.ts";
import { watchTempbans } from "./jobs.ts";
import type { Case } from "./schema.ts";
import { moderationSettings } from "./settings.ts";

export interface RecordOptions {
  /** Posts each case in the log channel. It is on by default. */
  readonly log?: boolean;
  /** Sends each user a DM, if the server notifies members. It is off by default. */
  readonly notify?: boolean;
}

/**
 * Records actions that have already happened, and returns the new cases. A draft whose ID has been recorded before is
 * skipped. A ban or unban closes any earlier tempban, and a ban with `expiresAt` is lifted when it expires.
 */
export function recordCases(
  ctx: GuildContext,
  drafts: readonly CaseDraft[],
  { log = true, notify = false }: RecordOptions = {},
): Case[] {
  const recorded = drafts.flatMap((draft) =>
    draft.id !== undefined && getCase(ctx, draft.id) ? [] : [addConfirmedCase(ctx, withBanReason(draft))],
  );
  watchTempbans(
    ctx,
    recorded.flatMap(({ state, userId }) => (state === "active" && userId ? [userId] : [])),
  );
  const shouldNotify = notify && ctx.settings.get(moderationSettings).notifyMembers;
  queueFollowUps(ctx, recorded, { log, notice: shouldNotify ? { priority: "automatic" } : undefined });
  return recorded;
}

/** Who voids a case, and why. */
export interface Voiding {
  /** A user ID. */
  readonly by: string;
  readonly reason?: string;
}

/** Voids a case without any checks, and leaves its punishment alone. Voiding it again changes nothing. */
export function voidCase(ctx: GuildContext, entry: Case, { by, reason }: Voiding): Case {
  const current = getCase(ctx, entry.id) ?? entry;
  if (current.voidedAt) return current;
  const voided = updateCase(ctx, current, { voidedAt: new Date(), voidedBy: by, voidReason: toCaseText(reason) });
  updateLogPosts(ctx, [voided]);
  return voided;
}

/** A tempban is lifted only if its reason matches exactly, so that reason is always fetched from Discord. */
function withBanReason(draft: CaseDraft): CaseDraft {
  if (draft.action !== "ban" || draft.expiresAt) return { ...draft, banReason: null };
  return { ...draft, banReason: toCaseText(draft.banReason ?? draft.reason) ?? "" };
}
