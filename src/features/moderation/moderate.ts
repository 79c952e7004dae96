import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  DiscordError,
  type GuildContext,
  hasDiscordCode,
  mention,
  type Person,
  reportFailure,
  second,
  tryOrLog,
  UserError,
  withServerLocale,
} from "edgewise";
import {
  assertOutranks,
  cacheName,
  computePermissions,
  fetchRoleHierarchy,
  findMissingPermissions,
  type RoleHierarchy,
} from "edgewise/members";
import type { DmPriority } from "edgewise/messages";
import { compactDuration, toStorableText } from "edgewise/text";
import { waitAtMost } from "edgewise/time";
import { actions, notPerformed, performed } from "./actions.ts";
import { confirmPerformed, review, withUserLock } from "./jobs.ts";
import { buildIdempotencyKey, type Delivery, postToLog, tryDirectMessage } from "./notifications.ts";
import { findReplacedPunishment } from "./punishment.ts";
import type { Action, Case, CaseDraft } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { closeTempban, discardCase, openCase } from "./store.ts";
import { formatReplacementNote, logView, noticeView } from "./views.ts";

/** How long a ban or kick waits for the DM, which can only reach someone who is still in the server. */
const noticeHeadStart = 2 * second;
/**
 * During a raid the log channel is rate limited. Automatic cases wait only this long for their log post, so that the
 * next punishment is not delayed.
 */
const maxLogWait = second / 2;

export interface ModerationRequest {
  readonly action: Action;
  readonly target: Person;
  /** A member, whose rank is checked, or an integration that acts with the bot's rank, such as `{ via: "MCP" }`. */
  readonly moderator: Person | { readonly via: string };
  readonly reason?: string;
  /** The length of a tempban or timeout, in milliseconds. */
  readonly duration?: number;
  readonly deleteMessageSeconds?: number;
}

export interface ModerationResult {
  readonly entry: Case;
  /** Notes for the moderator: which punishment this replaced, and any side effects that failed. */
  readonly notes: readonly string[];
}

/**
 * Performs a moderation action and records it as a case. The case is saved as pending first and confirmed afterwards.
 * If anything fails in between, the `review` job resolves it.
 */
export async function moderate(ctx: GuildContext, request: ModerationRequest): Promise<ModerationResult> {
  const hierarchy = await fetchRoleHierarchy(ctx);
  assertAllowed(hierarchy, request);
  return withUserLock(ctx, request.target.id, () => executeRequest(ctx, hierarchy, request, "notice"));
}

/** The caller must hold the user's lock. `priority` applies to the DM to the member. */
export async function executeRequest(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  request: ModerationRequest,
  priority: DmPriority,
): Promise<ModerationResult> {
  if ("id" in request.moderator) cacheName(ctx, request.moderator);
  const draft = buildCaseDraft(hierarchy, request);
  notPerformed.add(ctx, draft);
  // The job waits for the user's lock, so it runs after this function has finished.
  const isReviewScheduled = await tryOrLog(ctx, review.schedule(ctx, { userId: draft.userId }));
  const { entry, tempban } = await openCase(ctx, draft);
  const replaced = await findReplacedPunishment(ctx, entry.action, request.target, tempban);
  const once = buildIdempotencyKey(entry, "opened");

  const notify = async (moment: "before" | "after"): Promise<Delivery | undefined> => {
    if (actions[entry.action].notify !== moment || !shouldNotify(ctx, request.target)) return undefined;
    const notice = noticeView(withServerLocale(ctx), entry, hierarchy.server.name);
    return tryDirectMessage(ctx, entry.userId, notice, { once, priority });
  };

  const log = (): Promise<string | undefined> => postToLog(ctx, logView(withServerLocale(ctx), entry, replaced), once);

  const earlyNotice = notify("before");
  await waitAtMost(noticeHeadStart, earlyNotice);
  await performAction(ctx, entry, request, earlyNotice);
  performed.add(ctx, entry);
  const [isSaved, logProblem, ...deliveries] = await Promise.all([
    tryOrLog(ctx, confirmPerformed(ctx, entry)),
    priority === "automatic" ? waitAtMost(maxLogWait, ctx.lock("moderation/log", log)) : log(),
    earlyNotice,
    notify("after"),
  ]);

  const notes = deliveries.flatMap((delivery) => (delivery && "problem" in delivery ? delivery.problem : []));
  if (replaced) notes.unshift(formatReplacementNote(ctx, replaced));
  if (logProblem) notes.push(logProblem);
  if (!isSaved) {
    notes.push(ctx.t("I can't reach my database right now. I'll finish saving this case as soon as it's back."));
  }
  if (!isReviewScheduled && entry.action === "ban" && entry.expiresAt) {
    notes.push(ctx.t("I couldn't schedule the unban, so it may happen up to an hour late."));
  }
  return { entry, notes };
}

export function assertAllowed(hierarchy: RoleHierarchy, { action, target, moderator }: ModerationRequest): void {
  if (action === "unban") return;
  // A warning changes nothing on Discord, so the bot's own rank does not matter.
  assertOutranks(hierarchy, target, "via" in moderator ? undefined : moderator, { botActs: action !== "warn" });
  if (action !== "timeout" || !target.member) return;
  const permissions = computePermissions(hierarchy.server, { id: target.id, member: target.member });
  if (findMissingPermissions(permissions, ["Administrator"]).length === 0) {
    throw new UserError("Discord doesn't allow administrators to be timed out.");
  }
}

function buildCaseDraft(
  { bot }: RoleHierarchy,
  { action, target, moderator, reason, duration }: ModerationRequest,
): CaseDraft {
  const now = Date.now();
  return {
    action,
    userId: target.id,
    userName: target.username,
    moderatorId: "via" in moderator ? bot.id : moderator.id,
    via: "via" in moderator ? moderator.via : null,
    reason: toStorableText(reason ?? "") || null,
    createdAt: new Date(now),
    expiresAt: duration === undefined ? null : new Date(now + duration),
  };
}

function shouldNotify(ctx: GuildContext, target: Person): boolean {
  return target.member !== undefined && !target.bot && ctx.settings.get(moderationSettings).notifyMembers;
}

/** Calls Discord. If Discord rejects the action, the case is discarded and the DM is deleted. */
async function performAction(
  ctx: GuildContext,
  entry: Case,
  request: ModerationRequest,
  notice: Promise<Delivery | undefined>,
): Promise<void> {
  const length = request.duration === undefined ? "" : ` (${compactDuration(request.duration)})`;
  const by = "via" in request.moderator ? request.moderator.via : request.moderator.username;
  const { t } = withServerLocale(ctx);
  const reason = t("Case #{number} by {by}: {reason}", {
    number: String(entry.number),
    by: by + length,
    reason: entry.reason ?? t("no reason given"),
  });
  notPerformed.delete(ctx, entry);
  try {
    await actions[entry.action].perform(ctx, entry, { reason, deleteMessageSeconds: request.deleteMessageSeconds });
  } catch (error) {
    if (error instanceof DiscordError && error.uncertain) {
      reportFailure(ctx, error);
      throw new UserError("Discord didn't confirm whether that worked. I'll check and let you know within a minute.");
    }
    notPerformed.add(ctx, entry);
    if (hasDiscordCode(error, Code.UnknownBan)) {
      await ctx.db.batch([discardCase(ctx, entry), closeTempban(ctx, entry.userId)]);
      throw new UserError("{user} isn't banned.", { user: mention.user(entry.userId) });
    }
    await tryOrLog(ctx, discardCase(ctx, entry));
    const sent = await notice;
    if (sent && "id" in sent) await tryOrLog(ctx, ctx.discord.channels.deleteMessage(sent.channelId, sent.id));
    throw error;
  }
}
