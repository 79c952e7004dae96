import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import {
  assertOutranks,
  cacheName,
  compactDuration,
  computePermissions,
  DiscordError,
  type DmPriority,
  fetchRoleHierarchy,
  findMissingPermissions,
  type GuildContext,
  hasDiscordCode,
  mention,
  type Person,
  type RoleHierarchy,
  reportFailure,
  second,
  toStorableText,
  tryOrLog,
  UserError,
  waitAtMost,
  withServerLocale,
} from "../../framework/index.ts";
import { actions, notPerformed, performed } from "./actions.ts";
import { confirmPerformed, review, withUserLock } from "./jobs.ts";
import { buildIdempotencyKey, type Delivery, postToLog, tryDirectMessage } from "./notifications.ts";
import { findReplacedPunishment } from "./punishment.ts";
import type { Action, Case, CaseDraft } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { discardCase, discardUnban, openCase } from "./store.ts";
import { formatReplacementNote, logView, noticeView } from "./views.ts";

/** A notice can only reach someone who is still in the server, but a slow one must not hold up their removal. */
const noticeHeadStart = 2 * second;
/** In a raid the log channel is rate limited. Automatic cases queue for it, so that the next punishment need not wait. */
const maxLogWait = second / 2;

export interface ModerationRequest {
  readonly action: Action;
  readonly target: Person;
  /** A member, whose rank must allow it, or something that acts with the bot's rank, such as `{ via: "MCP" }`. */
  readonly moderator: Person | { readonly via: string };
  readonly reason?: string;
  /** Of a tempban or timeout, in milliseconds. */
  readonly duration?: number;
  readonly deleteMessageSeconds?: number;
}

export interface ModerationResult {
  readonly entry: Case;
  /** For the moderator: what the action replaced, and what went wrong around it. */
  readonly notes: readonly string[];
}

/**
 * Takes an action against someone and makes it a case. The case is written first and confirmed afterwards,
 * and `review` follows up whatever happens in between, so a failure at any step leaves nothing forgotten.
 */
export async function moderate(ctx: GuildContext, order: ModerationRequest): Promise<ModerationResult> {
  const standing = await fetchRoleHierarchy(ctx);
  assertAllowed(standing, order);
  return withUserLock(ctx, order.target.id, () => executeRequest(ctx, standing, order, "notice"));
}

/** The caller holds the user's lock. `priority` is that of the DM to the member. */
export async function executeRequest(
  ctx: GuildContext,
  standing: RoleHierarchy,
  order: ModerationRequest,
  priority: DmPriority,
): Promise<ModerationResult> {
  if ("id" in order.moderator) cacheName(ctx, order.moderator);
  const draft = buildCaseDraft(standing, order);
  notPerformed.add(ctx, draft);
  // It waits for the lock, and so runs once this is over.
  const isFollowedUp = await tryOrLog(ctx, review.schedule(ctx, { userId: draft.userId }));
  const { entry, tempban } = await openCase(ctx, draft);
  const replaced = await findReplacedPunishment(ctx, entry.action, order.target, tempban);
  const once = buildIdempotencyKey(entry, "opened");

  const notify = async (moment: "before" | "after"): Promise<Delivery | undefined> => {
    if (actions[entry.action].notify !== moment || !shouldNotify(ctx, order.target)) return undefined;
    const notice = noticeView(withServerLocale(ctx), entry, standing.server.name);
    return tryDirectMessage(ctx, entry.userId, notice, { once, priority });
  };

  const log = (): Promise<string | undefined> => postToLog(ctx, logView(withServerLocale(ctx), entry, replaced), once);

  const earlyNotice = notify("before");
  await waitAtMost(noticeHeadStart, earlyNotice);
  await performAction(ctx, entry, order, earlyNotice);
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
  if (!isSaved) notes.push(ctx.t("My database is not answering. I'll finish the record as soon as it does."));
  if (!isFollowedUp && entry.action === "ban" && entry.expiresAt) {
    notes.push(ctx.t("I couldn't set the timer, so the unban may be up to an hour late."));
  }
  return { entry, notes };
}

export function assertAllowed(standing: RoleHierarchy, { action, target, moderator }: ModerationRequest): void {
  if (action === "unban") return;
  // A warning changes nothing on Discord, so the bot's own rank does not matter.
  assertOutranks(standing, target, "via" in moderator ? undefined : moderator, { botActs: action !== "warn" });
  if (action !== "timeout" || !target.member) return;
  const held = computePermissions(standing.server, { id: target.id, member: target.member });
  if (findMissingPermissions(held, ["Administrator"]).length === 0) {
    throw new UserError("Discord does not let anyone time out an administrator.");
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

/** Asks Discord. If it refuses, the case and the notice are taken back. */
async function performAction(
  ctx: GuildContext,
  entry: Case,
  order: ModerationRequest,
  notice: Promise<Delivery | undefined>,
): Promise<void> {
  const length = order.duration === undefined ? "" : ` (${compactDuration(order.duration)})`;
  const by = "via" in order.moderator ? order.moderator.via : order.moderator.username;
  const { t } = withServerLocale(ctx);
  const reason = t("Case #{number} by {by}: {reason}", {
    number: String(entry.number),
    by: by + length,
    reason: entry.reason ?? t("no reason given"),
  });
  notPerformed.delete(ctx, entry);
  try {
    await actions[entry.action].perform(ctx, entry, { reason, deleteMessageSeconds: order.deleteMessageSeconds });
  } catch (error) {
    if (error instanceof DiscordError && error.uncertain) {
      reportFailure(ctx, error);
      throw new UserError("Discord did not say whether that worked. I'll find out and report back within a minute.");
    }
    notPerformed.add(ctx, entry);
    if (hasDiscordCode(error, Code.UnknownBan)) {
      await discardUnban(ctx, entry);
      throw new UserError("{user} is not banned.", { user: mention.user(entry.userId) });
    }
    await tryOrLog(ctx, discardCase(ctx, entry));
    const sent = await notice;
    if (sent && "id" in sent) await tryOrLog(ctx, ctx.discord.channels.deleteMessage(sent.channelId, sent.id));
    throw error;
  }
}
