import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, ignoreDiscordErrors, type Person, second, withServerLocale } from "edgewise";
import { assertOutranks, fetchMember, fetchRoleHierarchy, type RoleHierarchy } from "edgewise/members";
import { fetchBanReason, isSameTimeout, setTimeoutEnd } from "./actions.ts";
import { findSuccessor, getCase } from "./cases/local.ts";
import { findCase } from "./cases/pull.ts";
import { updateCase } from "./cases/store.ts";
import { updateLogPosts } from "./follow-ups.ts";
import { formatCaseNumber } from "./format.ts";
import { watchTempbans } from "./jobs.ts";
import { getActiveTimeout, getBanStatus, getRecordedStatus, getTimeoutStatus } from "./punishment.ts";
import { voidCase } from "./record.ts";
import { type Case, isUserCase, type Punishment, type UserCase } from "./schema.ts";
import { withUserLock } from "./user-lock.ts";

export interface ReversalRequest {
  /** Their rank is checked, and they are recorded as having voided the case. Without one, the bot is recorded. */
  readonly moderator?: Person;
  readonly reason?: string;
  /** Saves fetching it again. */
  readonly hierarchy?: RoleHierarchy;
  /** Voids the case even if its punishment has changed, and keeps a later reversal from bringing that back. */
  readonly isMistake?: boolean;
}

/** `ended` means that the punishment was already over, and `changed` that something else has replaced or lifted it. */
export type Reversal = "reversed" | "ended" | "changed";

/**
 * Lifts a ban or timeout if it is still exactly the one that this case applied, and brings back any punishment that
 * it had replaced. The case is voided, unless the result is `changed` and it isn't a mistake. It is safe to repeat.
 */
export async function reverseCase(ctx: GuildContext, known: Case, request: ReversalRequest = {}): Promise<Reversal> {
  if (!isUserCase(known)) throw new Error(`A ${known.action} case can't be reversed here`);
  return withUserLock(ctx, known.userId, async () => {
    const entry = { ...known, ...getCase(ctx, known.id), action: known.action, userId: known.userId };
    if (entry.isReversed) return "reversed";
    const status = getRecordedStatus(ctx, entry);
    const reverse = entry.action === "ban" ? reverseBan : reverseTimeout;
    const result = status === "running" ? await reverse(ctx, entry, request) : status;
    if (result === "changed") {
      if (!request.isMistake) return result;
      removeFromSuccessor(ctx, entry);
    }
    const closed = updateCase(ctx, entry, { state: "closed", isReversed: result === "reversed" });
    const by = request.moderator?.id ?? ctx.config.DISCORD_APPLICATION_ID;
    updateLogPosts(ctx, [voidCase(ctx, closed, { by, reason: request.reason })]);
    return result;
  });
}

/** Reversing the case that replaced this one will then bring back whatever came before both of them. */
function removeFromSuccessor(ctx: GuildContext, entry: UserCase): void {
  const successor = findSuccessor(ctx, entry);
  if (!successor?.replaced) return;
  const { endsAt } = successor.replaced;
  const hasReplacedIt = entry.action === "ban" || isSameTimeout(Number(endsAt), entry);
  if (hasReplacedIt) updateCase(ctx, successor, { replaced: entry.replaced });
}

async function reverseBan(ctx: GuildContext, entry: UserCase, request: ReversalRequest): Promise<Reversal> {
  const banReason = await fetchBanReason(ctx, entry.userId);
  const status = getBanStatus(entry, banReason);
  if (status !== "running") return status;
  const { replaced } = entry;
  if (replaced?.endsAt === null) return "reversed";
  const earlier = replaced && Number(replaced.endsAt) > Date.now() ? await findReplacedCase(ctx, replaced) : undefined;
  if (earlier?.userId === entry.userId) {
    updateCase(ctx, earlier, { state: "active", banReason });
    watchTempbans(ctx, [entry.userId]);
  } else {
    const reason = buildAuditReason(ctx, entry, request);
    await ignoreDiscordErrors(ctx.discord.guilds.unbanUser(ctx.guildId, entry.userId, { reason }), Code.UnknownBan);
  }
  return "reversed";
}

async function findReplacedCase(
  ctx: GuildContext,
  { caseId = "", caseNumber = 0 }: Punishment,
): Promise<Case | undefined> {
  return getCase(ctx, caseId) ?? findCase(ctx, caseNumber);
}

async function reverseTimeout(ctx: GuildContext, entry: UserCase, request: ReversalRequest): Promise<Reversal> {
  const target = await fetchMember(ctx, entry.userId);
  if (!target) return "changed";
  const earlierEnd = entry.replaced?.endsAt ?? 0;
  // An attempt that was interrupted may have restored the earlier timeout already.
  if (Math.abs(Number(getActiveTimeout(target)?.endsAt) - earlierEnd) < second) return "reversed";
  const status = getTimeoutStatus(entry, target);
  if (status !== "running") return status;
  if (request.moderator)
    assertOutranks(request.hierarchy ?? (await fetchRoleHierarchy(ctx)), target, request.moderator);
  await setTimeoutEnd(
    ctx,
    entry.userId,
    earlierEnd > Date.now() ? earlierEnd : null,
    buildAuditReason(ctx, entry, request),
  );
  return "reversed";
}

function buildAuditReason(ctx: GuildContext, entry: Case, { reason }: ReversalRequest): string {
  const { t } = withServerLocale(ctx);
  return t("Case #{number} reversed: {reason}", {
    number: formatCaseNumber(entry),
    reason: reason ?? t("no reason given"),
  });
}
