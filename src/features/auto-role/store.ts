import { and, eq } from "drizzle-orm";
import {
  counter,
  type GuildContext,
  localMap,
  type Member,
  type MemberData,
  persistedMap,
  personalData,
} from "edgewise";
import { getJoinTime } from "edgewise/members";
import { isOnHold, type Progress, type Promotion, qualifies, type Rule, wasAlreadyPromoted } from "./rule.ts";
import { promotions } from "./schema.ts";

export const messageCounts = counter("auto-role.messages");
/** For imported members, when the previous bot first saw them, which can be before their latest join. */
const firstSeen = persistedMap("auto-role.first-seen", { fromCounter: (time) => time });
/** The promotions that have been looked up, so that messages from a demoted member cost no query. */
export const cachedPromotions = localMap<Promotion>("auto-role.promotions");

const kept = "A record of your promotion is kept so that you aren't promoted again if a moderator demotes you.";

export const progressData: MemberData = {
  records: {
    messages: personalData.inCounter(messageCounts),
    firstSeen: personalData.inPersisted(firstSeen),
    promotion: personalData.inRows(promotions.userId, { kept }),
  },
};

export function getProgress(ctx: GuildContext, user: Member): Progress {
  const now = Date.now();
  const since = Math.min(getJoinTime(user) ?? now, firstSeen.get(ctx, user.id) ?? now);
  return { age: now - since, messages: messageCounts.get(ctx, user.id) };
}

/** Whether the rule applies to the member, as far as can be told without a query. */
export function isCandidate(ctx: GuildContext, rule: Rule, user: Member): boolean {
  if (user.bot || !user.member.roles.includes(rule.fromRole)) return false;
  return !wasAlreadyPromoted(rule, user, cachedPromotions.get(ctx, user.id));
}

export function isDue(ctx: GuildContext, rule: Rule, user: Member): boolean {
  return isCandidate(ctx, rule, user) && !isOnHold(rule, user) && qualifies(rule, getProgress(ctx, user));
}

export function clearProgress(ctx: GuildContext, userId: string): void {
  messageCounts.set(ctx, userId, 0);
  firstSeen.delete(ctx, userId);
}

export async function fetchPromotion(ctx: GuildContext, userId: string): Promise<Promotion | undefined> {
  const [row] = await ctx.db
    .select()
    .from(promotions)
    .where(and(eq(promotions.guildId, ctx.guildId), eq(promotions.userId, userId)));
  if (!row) return undefined;
  const promotion = { roleId: row.roleId, at: row.promotedAt.getTime() };
  cachedPromotions.set(ctx, userId, promotion);
  return promotion;
}

/** Skips the outbox, so that a wipe cannot undo a demotion. `fetchPromotion` has just woken Postgres anyway. */
export async function recordPromotion(ctx: GuildContext, userId: string, promotion: Promotion): Promise<void> {
  const values = { roleId: promotion.roleId, promotedAt: new Date(promotion.at) };
  await ctx.db
    .insert(promotions)
    .values({ guildId: ctx.guildId, userId, ...values })
    .onConflictDoUpdate({ target: [promotions.guildId, promotions.userId], set: values });
  cachedPromotions.set(ctx, userId, promotion);
}
