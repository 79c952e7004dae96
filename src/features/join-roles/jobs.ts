import {
  fetchMemberState,
  type GuildContext,
  giveRole,
  isRestricted,
  localMap,
  type MemberState,
  memberSweep,
  type PlanContext,
  serversWithSetting,
  UserError,
  withRolesLock,
  workQueue,
} from "../../framework/index.ts";
import { hasOutgrown } from "../auto-role/index.ts";
import { getJoinRoles, joinRoleSettings } from "./settings.ts";
import { isOwed, settle, trackActivity } from "./store.ts";

/** While one role keeps failing: the others, which a retry must not give a second time. */
const partlyGiven = localMap<{ joinedAt: number | null; roles: string[] }>("join-roles.partly-given");

const servers = (ctx: PlanContext): Promise<string[]> => serversWithSetting(ctx, joinRoleSettings, "roles");

export const newcomers = workQueue({
  name: "join-roles.give",
  servers,
  callsPerKey: (ctx) => 2 + getJoinRoles(ctx).length,
  work: (ctx, userId) =>
    withRolesLock(ctx, userId, async () => {
      const seenAt = Date.now();
      const member = trackActivity(ctx) ? await fetchMemberState(ctx, userId) : undefined;
      if (member && isOwed(ctx, member)) {
        if (!(await isRestricted(ctx, member))) await giveRoles(ctx, member);
        settle(ctx, member, seenAt);
      }
      partlyGiven.delete(ctx, userId);
    }),
});

/** Finds those who joined, or passed screening, unheard. */
export const catchUp = memberSweep({
  name: "join-roles.catch-up",
  servers,
  queue: newcomers,
  testFor: (ctx) => (trackActivity(ctx) ? (member) => isOwed(ctx, member) : undefined),
});

/** One call a role, since setting the whole list would undo what others change meanwhile. */
async function giveRoles(ctx: GuildContext, member: MemberState): Promise<void> {
  const { id, joinedAt } = member;
  const earlier = partlyGiven.get(ctx, id);
  const given = new Set([...member.roles, ...(earlier?.joinedAt === joinedAt ? earlier.roles : [])]);
  const failures: unknown[] = [];
  for (const roleId of getJoinRoles(ctx)) {
    if (given.has(roleId) || hasOutgrown(ctx, member, roleId)) continue;
    try {
      await giveRole(ctx, id, roleId, ctx.t("Join role"));
      given.add(roleId);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length === 0) return;
  partlyGiven.set(ctx, id, { joinedAt, roles: [...given] });
  // The queue retries an outage sooner than a role that it may not give.
  throw failures.find((error) => !(error instanceof UserError)) ?? failures[0];
}
