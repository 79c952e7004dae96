import { changeRoles, type GuildContext, type JobContext, type Member, type PlanContext, workQueue } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import {
  assertAutoAssignable,
  fetchMember,
  memberSweep,
  type RoleChange,
  type RoleHierarchy,
  withRolesLock,
} from "edgewise/members";
import { type StartedPromotion, wasAlreadyPromoted } from "./rule.ts";
import { autoRoleSettings, getRule } from "./settings.ts";
import { clearProgress, fetchPromotion, isDue, recordPromotion } from "./store.ts";
import { takeOverPromotion } from "./upgrade.ts";

const servers = (ctx: PlanContext): Promise<string[]> => serversWithSetting(ctx, autoRoleSettings, "toRole");

/** Messages, `/progress` and the sweep all use this one queue, so a member is never promoted twice at once. */
export const promotionQueue = workQueue({
  name: "auto-role.promote",
  servers,
  work: (ctx, userId) => withRolesLock(ctx, userId, () => promote(ctx, userId)),
});

/** Finds members who qualify by time alone, and who may never send a message. */
export const promotionSweep = memberSweep({
  name: "auto-role.sweep",
  servers,
  queue: promotionQueue,
  testFor(ctx) {
    const rule = getRule(ctx);
    return rule && ((user) => isDue(ctx, rule, user));
  },
});

/** Once the new role has been added, the promotion is finished even if the rule changes. */
async function promote(ctx: JobContext, userId: string): Promise<void> {
  const startedAt = Date.now();
  const started = await ctx.step("add role", () => takeOverPromotion(ctx, userId) ?? addNewRole(ctx, userId));
  if (!started) return;
  const { oldRole, ...promotion } = started;
  await ctx.step("remove role", async () => {
    if (!oldRole) return;
    // By the time of a retry, the member may have lost the new role by a demotion or by leaving. They keep the old one.
    const isRetry = promotion.at < startedAt;
    if (isRetry && !(await fetchMember(ctx, userId))?.member.roles.some((id) => id === promotion.roleId)) return;
    await changeRoles(ctx, userId, { remove: [oldRole] }, { reason: ctx.t("Automatic role promotion") });
  });
  await recordPromotion(ctx, userId, promotion);
  clearProgress(ctx, userId);
}

/** Checks the member again, because they may have been in the queue for hours. */
async function addNewRole(ctx: GuildContext, userId: string): Promise<StartedPromotion | undefined> {
  const rule = getRule(ctx);
  if (!rule) return undefined;
  let hadNewRole = false;
  const chooseRole = async (user: Member, hierarchy: RoleHierarchy): Promise<RoleChange | undefined> => {
    if (!isDue(ctx, rule, user)) return undefined;
    // Checked before the query, so that a role which can't be given does not wake Postgres on every retry.
    assertAutoAssignable(hierarchy, rule.toRole);
    if (wasAlreadyPromoted(rule, user, await fetchPromotion(ctx, userId))) return undefined;
    hadNewRole = user.member.roles.includes(rule.toRole);
    return { add: [rule.toRole] };
  };
  const { added } = await changeRoles(ctx, userId, chooseRole, { reason: ctx.t("Automatic role promotion") });
  return hadNewRole || added.length > 0 ? { roleId: rule.toRole, at: Date.now(), oldRole: rule.fromRole } : undefined;
}
