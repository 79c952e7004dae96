import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { type GuildContext, hasDiscordCode, ignoreDiscordErrors, type Member, UserError } from "edgewise";
import { actInServer, canUseCommand } from "edgewise/commands";
import {
  assertBotHasPermissions,
  computePermissions,
  fetchMember,
  fetchRoleHierarchyForRun,
  findMissingPermissions,
  type RoleHierarchy,
} from "edgewise/members";
import { awaitAll } from "edgewise/time";
import { getBulkCost, type Reservation, settleDrasticActions } from "../policy/limit.ts";
import { recordCases } from "../record.ts";
import { type Actor, buildAuditReason, toCaseAuthor } from "../tasks/actor.ts";
import { type StepContext, task } from "../tasks/task.ts";
import { beginScreening, type Screening, screenNext, type Target } from "./screen.ts";
import { type MassbanOutcome, massbanLogView, massbanReportView } from "./views.ts";

/** The most users that Discord bans in one call. */
const bulkSize = 200;
const singleBansAtOnce = 5;

export interface MassbanRequest extends Actor {
  readonly userIds: readonly string[];
  readonly deleteMessageSeconds?: number;
}

interface Massban extends Screening, MassbanOutcome {
  readonly id: string;
  readonly actor: Actor;
  readonly auditReason: string;
  readonly deleteMessageSeconds?: number;
  readonly reservation?: Reservation;
  /** Screened, and next in line to be banned. */
  cleared: Target[];
  /** The users whose ban was sent to Discord, until the result is known. */
  unconfirmed: string[];
  /** Those whose ban got no response, and so may still take effect late. */
  unanswered: string[];
}

export function beginMassban(ctx: GuildContext, id: string, request: MassbanRequest): Massban {
  const { userIds, deleteMessageSeconds, ...actor } = request;
  return {
    ...beginScreening(userIds),
    id,
    actor,
    auditReason: buildAuditReason(ctx, "massban", actor),
    deleteMessageSeconds,
    cleared: [],
    unconfirmed: [],
    unanswered: [],
    banned: [],
    skipped: [],
    failed: [],
  };
}

/**
 * Bans many users in the background, with one case each and one log post. Staff, protected members and anyone who ranks
 * too high are skipped. `id` identifies the request.
 */
export function startMassban(ctx: GuildContext, id: string, request: MassbanRequest): Promise<void> {
  return massbanTask.start(ctx, id, beginMassban(ctx, id, request));
}

export const massbanTask = task<Massban>({
  name: "moderation.massban",
  // Several hours, since giving up after a lost response could leave bans without their cases.
  attempts: 16,
  async step(ctx, state) {
    const hierarchy = await fetchRoleHierarchyForRun(ctx);
    const permissions = computePermissions(hierarchy.server, hierarchy.bot);
    assertBotHasPermissions(permissions, ["BanMembers"]);
    // After a crash or a lost response, only Discord's ban list can tell which bans went through.
    if (state.cleared.some(({ id }) => state.unconfirmed.includes(id))) {
      state.unanswered = [...state.unconfirmed];
      requeue(state);
    }

    const canBanInBulk = findMissingPermissions(permissions, ["ManageGuild"]).length === 0;
    const isBatchReady = state.cleared.length >= (canBanInBulk ? bulkSize : 1);
    if (state.queue.length > 0 && !isBatchReady) await screen(ctx, hierarchy, state);
    else if (state.cleared.length === 0) return true;
    else if (canBanInBulk) await banInBulk(ctx, state);
    else await banOneByOne(ctx, state);
    return state.queue.length + state.cleared.length === 0;
  },
  onEnd(ctx, { reservation, banned }) {
    if (reservation) settleDrasticActions(ctx, reservation, getBulkCost(banned.length));
  },
  progress: ({ t }, { banned, queue, cleared }) =>
    t("Banning… {banned} done, {left} to go.", { banned: banned.length, left: queue.length + cleared.length }),
  report: (ctx, state, problem) => massbanReportView(ctx, state, listRemaining(state), problem),
  log: (ctx, state, problem) =>
    state.banned.length > 0 || !state.actor.moderator
      ? massbanLogView(ctx, state.actor, state, listRemaining(state), problem)
      : undefined,
});

function listRemaining({ cleared, queue }: Massban): Target[] {
  return [...cleared, ...queue.map((id) => ({ id }))];
}

/** Roles can change while a preview is open or a long list is under way, so each batch is checked just before its ban. */
async function screen(ctx: GuildContext, hierarchy: RoleHierarchy, state: Massban): Promise<void> {
  const moderator = state.actor.moderator && (await fetchModerator(ctx, hierarchy, state.actor.moderator.id));
  const targets = await screenNext(ctx, hierarchy, moderator, state, bulkSize - state.cleared.length);
  const wentThrough = targets.filter(({ id, skip }) => skip === "already-banned" && state.unconfirmed.includes(id));
  settle(ctx, state, targets, wentThrough);
  state.skipped.push(...targets.filter((target) => target.skip && !wentThrough.includes(target)));
  state.cleared.push(...targets.filter(({ skip }) => !skip));
}

/** Removing a rogue moderator, or their role, stops their mass ban. */
async function fetchModerator(ctx: GuildContext, hierarchy: RoleHierarchy, userId: string): Promise<Member> {
  const moderator = await fetchMember(ctx, userId);
  if (moderator && canUseCommand(actInServer(ctx, hierarchy, moderator), "massban")) return moderator;
  throw new UserError("The moderator who started this is no longer allowed to ban members.");
}

async function banInBulk(ctx: StepContext, state: Massban): Promise<void> {
  const { deleteMessageSeconds: delete_message_seconds, auditReason: reason } = state;
  const batch = markUnconfirmed(ctx, state, bulkSize);
  const body = { user_ids: batch.map(({ id }) => id), delete_message_seconds };
  try {
    const call = ctx.discord.guilds.bulkBanUsers(ctx.guildId, body, { reason });
    const bannedIds = new Set((await ignoreDiscordErrors(call, Code.FailedToBanUsers))?.banned_users);
    const banned = batch.filter(({ id }) => bannedIds.has(id));
    const refused = batch.filter(({ id }) => !bannedIds.has(id));
    // Discord also refuses those whom the unanswered call has banned by now, so they are looked up once more.
    const failed = refused.filter(({ id }) => !state.unanswered.includes(id));
    settle(ctx, state, [...banned, ...failed], banned);
    state.failed.push(...failed);
    state.unanswered = [];
    requeue(state);
  } catch (error) {
    const outsiders = batch.filter(({ isMember }) => !isMember);
    if (!hasDiscordCode(error, Code.MaximumNumberOfNonGuildMemberBansHasBeenExceeded) || !outsiders.length) throw error;
    // The members in the batch are screened again, and then banned without them.
    settle(ctx, state, outsiders, []);
    state.failed.push(...outsiders);
    state.hitNonMemberLimit = true;
    requeue(state);
  }
}

async function banOneByOne(ctx: StepContext, state: Massban): Promise<void> {
  const { deleteMessageSeconds: delete_message_seconds, auditReason: reason } = state;
  state.lackedBulkBan = true;
  await awaitAll(
    markUnconfirmed(ctx, state, singleBansAtOnce).map(async (target) => {
      try {
        await ctx.discord.guilds.banUser(ctx.guildId, target.id, { delete_message_seconds }, { reason });
        settle(ctx, state, [target], [target]);
      } catch (error) {
        if (hasDiscordCode(error, Code.MaximumNumberOfNonGuildMemberBansHasBeenExceeded))
          state.hitNonMemberLimit = true;
        else if (!hasDiscordCode(error, Code.UnknownUser, Code.MissingPermissions)) throw error;
        settle(ctx, state, [target], []);
        state.failed.push(target);
      }
    }),
  );
}

function requeue(state: Massban): void {
  state.queue.unshift(...state.cleared.splice(0).map(({ id }) => id));
}

function markUnconfirmed(ctx: StepContext, state: Massban, count: number): Target[] {
  const batch = state.cleared.slice(0, count);
  state.unconfirmed.push(...batch.map(({ id }) => id));
  ctx.save();
  return batch;
}

/** Takes users whose result is known out of the line, and records a case for each of those who were banned. */
function settle(ctx: GuildContext, state: Massban, targets: readonly Target[], banned: readonly Target[]): void {
  const ids = new Set(targets.map(({ id }) => id));
  state.cleared = state.cleared.filter(({ id }) => !ids.has(id));
  state.unconfirmed = state.unconfirmed.filter((id) => !ids.has(id));
  state.banned.push(...banned.map(({ id, name }) => ({ id, name })));
  const shared = { action: "ban", banReason: state.auditReason, ...toCaseAuthor(state.actor) } as const;
  const drafts = banned.map(({ id, name }) => ({
    ...shared,
    id: `massban/${state.id}/${id}`,
    userId: id,
    userName: name,
  }));
  recordCases(ctx, drafts, { log: false });
}
