import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { hasDiscordCode, ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { Awaitable, GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";
import { tryOrLog } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import { checkRoleHierarchy } from "../guards/fetch-hierarchy.ts";
import {
  assertAutoAssignable,
  assertGrantable,
  assertSelfAssignable,
  fetchRoleHierarchyForRun,
  type RoleHierarchy,
  roleExists,
} from "../guards/role-hierarchy.ts";
import { fetchMember, memberGoneCodes } from "./fetch.ts";
import { reflectsRecentChanges, rememberRoleChange } from "./recent-role-changes.ts";
import { assertEligible, fetchEligibleMember, findIneligibility, type Ineligibility } from "./restriction.ts";
import { withRolesLock } from "./roles-lock.ts";

/** The IDs of the roles to add and remove. */
export interface RoleChange {
  readonly add?: readonly string[];
  readonly remove?: readonly string[];
}

type RoleChangeCallback = (user: Member, hierarchy: RoleHierarchy) => Awaitable<RoleChange | undefined>;

interface RoleChangeOptions {
  /** Shown in Discord's audit log. A function gives each role a reason of its own. */
  readonly reason: string | ((roleId: string) => string);
  /**
   * Who wants the change, which decides what is checked:
   * - `automatic` (the default): skips a member who is gone, in screening or restricted, and refuses staff roles.
   *   If a role to add has been deleted, it removes none
   * - `self`: the same checks, but each one throws a `UserError` that is worded for the member
   * - `staff`: checks only that the bot can manage the role, and throws on any failure
   * - `restriction`: imposes or lifts a restriction. It checks like `staff`, but skips a member who is gone
   */
  readonly by?: "automatic" | "self" | "staff" | "restriction";
  /** Makes the whole change in one request. This overwrites changes that others make at the same moment. */
  readonly atomic?: boolean;
  /** Saves two calls if you have just fetched it. */
  readonly hierarchy?: RoleHierarchy;
  /**
   * With `by: "self"`, pass the `ctx.user` of the click that is being answered. This saves fetching the member, and a
   * swap of one role for another sends both requests at once.
   */
  readonly clickedBy?: Member;
  /** Called for each role once it is added, even if another role fails later. */
  onAdded?(roleId: string): void;
}

/** What `changeRoles` did. The lists leave out deleted roles and those that needed no change. */
export interface RoleChangeResult {
  readonly status: "done" | Ineligibility;
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

/** All checks come before the request, because Discord bans an IP address that causes too many 403s. */
const policies = {
  automatic: { checksMember: true, isInteractive: false, assertCanAdd: assertAutoAssignable },
  self: { checksMember: true, isInteractive: true, assertCanAdd: assertSelfAssignable },
  staff: { checksMember: false, isInteractive: true, assertCanAdd: assertGrantable },
  restriction: { checksMember: false, isInteractive: false, assertCanAdd: assertGrantable },
};

/** A change that is ready to be sent, with only the roles that need a request. */
interface Plan extends Required<RoleChange> {
  readonly userId: string;
  readonly hierarchy: RoleHierarchy;
  readonly policy: (typeof policies)[keyof typeof policies];
  readonly options: RoleChangeOptions;
}

/**
 * The one way to change a member's roles. It locks, fetches the member, checks screening, restrictions and the bot's
 * rank, and reports what happened. A callback runs under the lock, and only for a member who passed the checks.
 * A plain `{ remove }` fetches and checks no member, so it works for those in screening or under a restriction too.
 *
 * @example
 * await changeRoles(ctx, userId, { add: [roleId] }, { reason: ctx.t("Verified"), by: "self" });
 *
 * const { status } = await changeRoles(
 *   ctx,
 *   userId,
 *   (user) => (user.member.roles.includes(trial) ? { add: [regular], remove: [trial] } : undefined),
 *   { reason: ctx.t("Promotion") },
 * );
 */
export function changeRoles(
  ctx: GuildContext,
  userId: string,
  change: RoleChange | RoleChangeCallback,
  options: RoleChangeOptions,
): Promise<RoleChangeResult> {
  const policy = policies[options.by ?? "automatic"];
  const needsMember =
    typeof change === "function" || options.atomic || (policy.checksMember && (change.add ?? []).length > 0);

  async function loadMember(): Promise<Member | Ineligibility | undefined> {
    if (!needsMember) return undefined;
    if (options.by === "self") return loadRequester(ctx, userId, options);
    const user = await fetchMember(ctx, userId);
    if (!user && policy.isInteractive) throw new UserError("That user isn't in this server.");
    if (!user) return "gone";
    return (policy.checksMember && (await findIneligibility(ctx, user))) || user;
  }

  async function loadHierarchy(): Promise<RoleHierarchy | undefined> {
    const ignored = policy.isInteractive ? [] : memberGoneCodes;
    return options.hierarchy ?? ignoreDiscordErrors(fetchRoleHierarchyForRun(ctx), ...ignored);
  }

  return withRolesLock(ctx, userId, async () => {
    // When someone is waiting, fetch both at once. Otherwise, save the calls for a member who will be skipped.
    const [user, prefetched] = await Promise.all([loadMember(), policy.isInteractive ? loadHierarchy() : undefined]);
    if (typeof user === "string") return { status: user, added: [], removed: [] };
    const loaded = prefetched ?? (await loadHierarchy());
    if (!loaded) return { status: "gone", added: [], removed: [] };

    const wanted = typeof change === "function" ? user && (await change(user, loaded)) : change;
    const hierarchy = await refreshIfRefused(ctx, loaded, wanted, policy);
    const current = user?.member.roles;
    const select = (roleIds: readonly string[] = []): string[] =>
      [...new Set(roleIds)].filter((id) => policy.isInteractive || roleExists(hierarchy, id));
    const add = select(wanted?.add).filter((id) => !current?.includes(id));
    const lacksReplacement = policy === policies.automatic && wanted?.add?.some((id) => !roleExists(hierarchy, id));
    const remove = select(lacksReplacement ? [] : wanted?.remove).filter(
      (id) => !wanted?.add?.includes(id) && (current?.includes(id) ?? true),
    );

    const plan: Plan = { userId, add, remove, hierarchy, policy, options };
    rememberRoleChange(ctx, userId, plan);
    if (options.atomic && current) return applyAtomically(ctx, plan, current);
    return policy.isInteractive ? applyStrictly(ctx, plan) : applyIndependently(ctx, plan);
  });
}

async function loadRequester(ctx: GuildContext, userId: string, options: RoleChangeOptions): Promise<Member> {
  const { clickedBy, atomic } = options;
  // An atomic change would undo whatever happened to their roles since the click.
  if (!clickedBy || atomic || !reflectsRecentChanges(ctx, clickedBy)) return fetchEligibleMember(ctx, userId);
  await assertEligible(ctx, clickedBy);
  return clickedBy;
}

/** Returns fresh roles if cached ones would stop any part of the change. The caller still has to check the result. */
async function refreshIfRefused(
  ctx: GuildContext,
  hierarchy: RoleHierarchy,
  { add = [], remove = [] }: RoleChange = {},
  policy: Plan["policy"],
): Promise<RoleHierarchy> {
  const check = (each: RoleHierarchy): unknown =>
    each.isCached && assertAllowed({ add, remove, hierarchy: each, policy });
  return checkRoleHierarchy(ctx, check, hierarchy);
}

async function applyAtomically(ctx: GuildContext, plan: Plan, current: readonly string[]): Promise<RoleChangeResult> {
  const { userId, add, remove, options } = plan;
  assertAllowed(plan);
  const first = add[0] ?? remove[0];
  if (first) {
    const roles = [...current.filter((id) => !remove.includes(id)), ...add];
    await ctx.discord.guilds.editMember(ctx.guildId, userId, { roles }, getAuditReason(plan, first));
  }
  for (const roleId of add) options.onAdded?.(roleId);
  return { status: "done", added: add, removed: remove };
}

/** Removes first and stops at a failure, so that nobody ends up with two roles that exclude each other. */
async function applyStrictly(ctx: GuildContext, plan: Plan): Promise<RoleChangeResult> {
  assertAllowed(plan);
  const [added, removed] = [plan.add[0], plan.remove[0]];
  if (plan.options.clickedBy && added && removed && plan.add.length + plan.remove.length === 2) {
    await swapRole(ctx, plan, removed, added);
  } else {
    for (const roleId of plan.remove) await removeRole(ctx, plan, roleId);
    for (const roleId of plan.add) await addRole(ctx, plan, roleId);
  }
  return { status: "done", added: plan.add, removed: plan.remove };
}

/** Sends both requests at once. If the old role can't be removed, the new one is taken back. */
async function swapRole(ctx: GuildContext, plan: Plan, oldRoleId: string, newRoleId: string): Promise<void> {
  const [removal, addition] = await Promise.allSettled([
    removeRole(ctx, plan, oldRoleId),
    addRole(ctx, plan, newRoleId),
  ]);
  if (removal.status === "rejected") {
    await tryOrLog(ctx, removeRole(ctx, plan, newRoleId));
    throw removal.reason;
  }
  if (addition.status === "rejected") throw addition.reason;
}

/** A role that fails does not hold up the others, and nothing is removed until its replacement has been added. */
async function applyIndependently(ctx: GuildContext, plan: Plan): Promise<RoleChangeResult> {
  let isGone = false;

  async function applyEach(roleIds: readonly string[], apply: (roleId: string) => Promise<void>): Promise<string[]> {
    const changed: string[] = [];
    const failures: unknown[] = [];
    for (const roleId of roleIds) {
      if (isGone) break;
      try {
        await apply(roleId);
        changed.push(roleId);
      } catch (error) {
        if (hasDiscordCode(error, ...memberGoneCodes)) isGone = true;
        else if (!hasDiscordCode(error, Code.UnknownRole)) failures.push(error);
      }
    }
    // Prefer an outage to a refusal, because callers retry it sooner.
    if (failures.length > 0) throw failures.find((error) => !(error instanceof UserError)) ?? failures[0];
    return changed;
  }

  const added = await applyEach(plan.add, (roleId) => {
    plan.policy.assertCanAdd(plan.hierarchy, roleId);
    return addRole(ctx, plan, roleId);
  });
  // A role can also be deleted after the hierarchy was fetched.
  const lacksReplacement = plan.policy === policies.automatic && added.length < plan.add.length;
  const removed = await applyEach(lacksReplacement ? [] : plan.remove, (roleId) => {
    assertGrantable(plan.hierarchy, roleId);
    return removeRole(ctx, plan, roleId);
  });
  return { status: isGone ? "gone" : "done", added, removed };
}

function assertAllowed({ add, remove, hierarchy, policy }: Omit<Plan, "userId" | "options">): void {
  for (const roleId of add) policy.assertCanAdd(hierarchy, roleId);
  for (const roleId of remove) assertGrantable(hierarchy, roleId);
}

async function addRole({ discord, guildId }: GuildContext, plan: Plan, roleId: string): Promise<void> {
  await discord.guilds.addRoleToMember(guildId, plan.userId, roleId, getAuditReason(plan, roleId));
  plan.options.onAdded?.(roleId);
}

function removeRole({ discord, guildId }: GuildContext, plan: Plan, roleId: string): Promise<void> {
  return discord.guilds.removeRoleFromMember(guildId, plan.userId, roleId, getAuditReason(plan, roleId));
}

function getAuditReason({ options: { reason } }: Plan, roleId: string): { reason: string } {
  return { reason: typeof reason === "string" ? reason : reason(roleId) };
}
