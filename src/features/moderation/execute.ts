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
import { scheduleInBackground } from "edgewise/jobs";
import {
  assertOutranks,
  cacheName,
  checkRoleHierarchy,
  computePermissions,
  fetchRoleHierarchy,
  findMissingPermissions,
  type RoleHierarchy,
} from "edgewise/members";
import { getOrigin } from "edgewise/messages";
import { compactDuration } from "edgewise/text";
import { waitAtMost } from "edgewise/time";
import { type ActionDetails, actions } from "./actions.ts";
import { getCase } from "./cases/local.ts";
import { ensureCasesLoaded } from "./cases/pull.ts";
import { closeTempban, discardCase, openCase, saveUnconfirmedCase } from "./cases/store.ts";
import { type Notice, queueFollowUps, runFollowUp, sendNotice, startFollowUp, tellModerator } from "./follow-ups.ts";
import { formatCaseNumber, formatSource } from "./format.ts";
import { confirmAttempt, review } from "./jobs.ts";
import { type Delivery, listProblems } from "./notifications.ts";
import { withDrasticLimit } from "./policy/limit.ts";
import { assertNotProtected } from "./policy/protection.ts";
import { type ActivePunishment, getActiveTimeout } from "./punishment.ts";
import { type CaseSource, isUserCase, type UserAction, type UserCase } from "./schema.ts";
import { moderationSettings } from "./settings.ts";
import { formatReplacementNote } from "./views.ts";

/** How long a ban or kick waits for the DM, which can only reach someone who is still in the server. */
const noticeHeadStart = 2 * second;
const drasticActions: readonly UserAction[] = ["ban", "unban", "kick"];

/** A moderation action to perform, and who it is performed for. */
export interface ModerationRequest {
  readonly action: UserAction;
  readonly target: Person;
  /** The member who acts, or who wrote the rule. Their rank is checked. Without one, only the bot's rank counts. */
  readonly moderator?: Person;
  /** The ID of a moderator who set off an automatic action. It counts toward their limit on drastic actions. */
  readonly causedBy?: string;
  /** The moderator by default. */
  readonly source?: CaseSource;
  readonly reason?: string;
  /** The length of a tempban or timeout, in milliseconds. */
  readonly duration?: number;
  readonly deleteMessageSeconds?: number;
  /** An idempotency key. If a case with this ID exists, it is returned and nothing is done. */
  readonly id?: string;
  /** Pass `false` to leave the case out of the log channel. */
  readonly log?: boolean;
  /** Pass `false` to send the member no DM. */
  readonly notify?: boolean;
  /** An extra line for the DM, such as when they can come back. It is markdown, in the server's language. */
  readonly advice?: string;
}

export interface ModerationResult {
  readonly entry: UserCase;
  /** Notes for the moderator: which punishment this replaced, and any side effects that are known to have failed. */
  readonly notes: readonly string[];
}

interface Circumstances {
  readonly hierarchy: RoleHierarchy;
  readonly replaced: ActivePunishment | undefined;
  readonly isAutomatic?: boolean;
}

/** Throws unless the request is allowed, and gets the object ready to carry it out. */
export async function checkRequest(
  ctx: GuildContext,
  request: ModerationRequest,
  known?: RoleHierarchy,
): Promise<RoleHierarchy> {
  const [hierarchy] = await Promise.all([known ?? fetchRoleHierarchy(ctx), ensureCasesLoaded(ctx)]);
  return checkRoleHierarchy(ctx, (each) => assertAllowed(ctx, each, request), hierarchy);
}

function assertAllowed(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  { action, target, moderator }: ModerationRequest,
): void {
  if (action === "unban") return;
  // A warning changes nothing on Discord, so the bot's own rank does not matter.
  assertOutranks(hierarchy, target, moderator, { botActs: action !== "warn" });
  if (action !== "untimeout") assertNotProtected(ctx, target);
  else if (!getActiveTimeout(target)) throw new UserError("{user} isn't timed out.", { user: mention.user(target.id) });
  if (action !== "timeout" || !target.member) return;
  const permissions = computePermissions(hierarchy.server, { id: target.id, member: target.member });
  if (findMissingPermissions(permissions, ["Administrator"]).length === 0) {
    throw new UserError("Discord doesn't allow administrators to be timed out.");
  }
}

/** Carries out a request that has been checked. The caller must hold the user's lock. */
export async function executeRequest(
  ctx: GuildContext,
  request: ModerationRequest,
  circumstances: Circumstances,
): Promise<ModerationResult> {
  const { id, action, moderator } = request;
  const earlier = id === undefined ? undefined : getCase(ctx, id);
  if (earlier?.state === "pending") throw unconfirmedError();
  if (earlier && isUserCase(earlier)) return { entry: earlier, notes: [] };
  const run = (): Promise<ModerationResult> => carryOut(ctx, request, circumstances);
  const userId = circumstances.isAutomatic ? request.causedBy : moderator?.id;
  if (userId === undefined || !drasticActions.includes(action)) return run();
  return withDrasticLimit(ctx, { server: circumstances.hierarchy.server, userId }, run);
}

/** The case is stored as pending first and confirmed afterwards. If anything fails in between, `review` resolves it. */
async function carryOut(
  ctx: GuildContext,
  request: ModerationRequest,
  circumstances: Circumstances,
): Promise<ModerationResult> {
  const { hierarchy, replaced, isAutomatic } = circumstances;
  const { action, target, advice, log = true, notify = true } = request;
  const pending = openPendingCase(ctx, request, circumstances);
  const shouldNotify = target.member !== undefined && !target.bot && ctx.settings.get(moderationSettings).notifyMembers;
  const timing = notify && shouldNotify ? actions[action].notify : "never";
  const notice: Notice = { serverName: hierarchy.server.name, priority: isAutomatic ? "automatic" : "notice", advice };

  const earlyNotice = timing === "before" ? sendNotice(ctx, pending, notice) : undefined;
  const earlyDelivery = earlyNotice && (await waitAtMost(noticeHeadStart, earlyNotice));
  const auditReason = buildAuditReason(ctx, pending, request);
  await performAction(
    ctx,
    pending,
    { reason: auditReason, deleteMessageSeconds: request.deleteMessageSeconds },
    earlyNotice,
  );
  // Banning someone who is already banned keeps the old reason. A tempban's reason is fetched by `review`.
  const banReason = action === "ban" && !pending.expiresAt ? (replaced?.banReason ?? auditReason) : null;
  const entry = confirmAttempt(ctx, pending, { banReason });

  const notes = entry.replaced ? [formatReplacementNote(ctx, entry, entry.replaced)] : [];
  if (entry.number === 0)
    notes.push(ctx.t("I can't reach my database right now, so this case will get its number later."));
  const followUp = { log, notice: timing === "after" ? notice : undefined };
  const origin = getOrigin(ctx);
  if (isAutomatic) {
    queueFollowUps(ctx, [entry], followUp);
  } else if (origin) {
    startFollowUp(ctx, entry, { ...followUp, origin });
    if (earlyDelivery) notes.push(...listProblems(earlyDelivery));
    else void earlyNotice?.then((late) => tryOrLog(ctx, tellModerator(ctx, entry, origin, listProblems(late))));
  } else {
    // An integration or the dashboard can't be told anything later, so it waits.
    startFollowUp(ctx, entry, followUp);
    notes.push(...(await runFollowUp(ctx, entry.id)), ...listProblems(await earlyNotice));
  }
  return { entry, notes };
}

function openPendingCase(
  ctx: GuildContext,
  request: ModerationRequest,
  { hierarchy, replaced }: Circumstances,
): UserCase {
  const { id, action, target, moderator = hierarchy.bot, source, reason, duration } = request;
  const now = Date.now();
  cacheName(ctx, moderator);
  const entry = openCase(ctx, {
    id,
    action,
    userId: target.id,
    userName: target.username,
    moderatorId: moderator.id,
    source,
    reason,
    createdAt: new Date(now),
    expiresAt: duration === undefined ? null : new Date(now + duration),
    replaced: replaced && { endsAt: replaced.endsAt, caseNumber: replaced.caseNumber, caseId: replaced.caseId },
  });
  // The job waits for the user's lock, so it runs after the action. A warning is confirmed in the same commit.
  if (action !== "warn") scheduleInBackground(ctx, (ctx) => review.schedule(ctx, { userId: target.id }));
  return { ...entry, action, userId: target.id };
}

function buildAuditReason(ctx: GuildContext, entry: UserCase, { moderator, duration }: ModerationRequest): string {
  const { t } = withServerLocale(ctx);
  const length = duration === undefined ? "" : ` (${compactDuration(duration)})`;
  return t("Case #{number} by {by}: {reason}", {
    number: formatCaseNumber(entry),
    by: (moderator?.username ?? entry.via ?? formatSource(t, entry) ?? "") + length,
    reason: entry.reason ?? t("no reason given"),
  });
}

/** Calls Discord. If Discord rejects the action, the case is discarded and the DM is deleted. */
async function performAction(
  ctx: GuildContext,
  entry: UserCase,
  details: ActionDetails,
  notice: Promise<Delivery> | undefined,
): Promise<void> {
  try {
    await actions[entry.action].perform(ctx, entry, details);
  } catch (error) {
    if (error instanceof DiscordError && error.uncertain) {
      reportFailure(ctx, error);
      saveUnconfirmedCase(ctx, entry);
      throw unconfirmedError();
    }
    discardCase(ctx, entry);
    if (hasDiscordCode(error, Code.UnknownBan)) {
      closeTempban(ctx, entry.userId);
      throw new UserError("{user} isn't banned.", { user: mention.user(entry.userId) });
    }
    const sent = await notice;
    if (sent && "id" in sent) await tryOrLog(ctx, ctx.discord.channels.deleteMessage(sent.channelId, sent.id));
    throw error;
  }
}

function unconfirmedError(): UserError {
  return new UserError("Discord didn't confirm whether that worked. I'll check and let you know within a minute.");
}
