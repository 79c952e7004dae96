import {
  assertAutoAssignable,
  fetchMemberState,
  fetchRoleHierarchyForRun,
  type GuildContext,
  isRestricted,
  localMap,
  type MemberState,
  memberSweep,
  type PlanContext,
  serversWithSetting,
  takeRole,
  withRolesLock,
  withServerLocale,
  workQueue,
} from "../../framework/index.ts";
import { isOnHold, type Promotion, qualifies, type Rule, wasAlreadyPromoted } from "./rule.ts";
import { autoRoleSettings, getRule } from "./settings.ts";
import { cachedPromotions, clearProgress, fetchPromotion, getProgress, recordPromotion } from "./store.ts";

/** A promotion whose new role is given. The rest is finished whatever happens to the rule. */
interface Begun extends Promotion {
  /** Until it has been taken away. */
  readonly oldRole?: string;
}

const begun = localMap<Begun>("auto-role.begun");

const servers = (ctx: PlanContext): Promise<string[]> => serversWithSetting(ctx, autoRoleSettings, "toRole");

/** Whether the rule concerns them, as far as the object knows without a query. */
export function isCandidate(ctx: GuildContext, rule: Rule, member: MemberState): boolean {
  if (member.bot || !member.roles.includes(rule.fromRole)) return false;
  return !wasAlreadyPromoted(rule, member, cachedPromotions.get(ctx, member.id));
}

export function isDue(ctx: GuildContext, rule: Rule, member: MemberState): boolean {
  if (!isCandidate(ctx, rule, member) || isOnHold(rule, member, Date.now())) return false;
  return qualifies(rule, getProgress(ctx, member));
}

/** Messages, `/progress` and the sweep all go through this one queue, so two of them cannot both promote. */
export const promotionQueue = workQueue({
  name: "auto-role.promote",
  servers,
  callsPerKey: () => 6,
  work: (ctx, userId) =>
    withRolesLock(ctx, userId, async () => {
      const promotion = (await resume(ctx, userId)) ?? (await begin(ctx, userId));
      if (promotion) await finish(ctx, userId, promotion);
    }),
});

/** Finds those whom time alone has qualified, who may never say a word. */
export const sweep = memberSweep({
  name: "auto-role.sweep",
  servers,
  queue: promotionQueue,
  testFor(ctx) {
    const rule = getRule(ctx);
    return rule && ((member) => isDue(ctx, rule, member));
  },
});

/** Someone who has lost the new role since, by a demotion or by leaving, keeps the old one. */
async function resume(ctx: GuildContext, userId: string): Promise<Begun | undefined> {
  const promotion = begun.get(ctx, userId);
  if (!promotion?.oldRole) return promotion;
  const member = await fetchMemberState(ctx, userId);
  return member?.roles.some((id) => id === promotion.roleId) ? promotion : { ...promotion, oldRole: undefined };
}

/** Looks at the member afresh: what queued them may be hours old. */
async function begin(ctx: GuildContext, userId: string): Promise<Begun | undefined> {
  const rule = getRule(ctx);
  const member = rule && (await fetchMemberState(ctx, userId));
  if (!rule || !member || !isDue(ctx, rule, member) || (await isRestricted(ctx, member))) return undefined;
  // Before the query, so that a role that cannot be given does not wake Postgres at every retry.
  assertAutoAssignable(await fetchRoleHierarchyForRun(ctx), rule.toRole);
  if (wasAlreadyPromoted(rule, member, await fetchPromotion(ctx, userId))) return undefined;
  await ctx.discord.guilds.addRoleToMember(ctx.guildId, userId, rule.toRole, {
    reason: withServerLocale(ctx).t("Auto-role promotion"),
  });
  const promotion = { roleId: rule.toRole, at: Date.now(), oldRole: rule.fromRole };
  begun.set(ctx, userId, promotion);
  return promotion;
}

async function finish(ctx: GuildContext, userId: string, { oldRole, ...promotion }: Begun): Promise<void> {
  if (oldRole) {
    await takeRole(ctx, userId, oldRole, withServerLocale(ctx).t("Auto-role promotion"));
    begun.set(ctx, userId, promotion);
  }
  await recordPromotion(ctx, userId, promotion);
  clearProgress(ctx, userId);
  begun.delete(ctx, userId);
}
