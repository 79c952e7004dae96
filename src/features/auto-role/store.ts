import { and, eq } from "drizzle-orm";
import {
  counter,
  type GuildContext,
  localMap,
  type MemberData,
  type MemberState,
  personalData,
} from "../../framework/index.ts";
import type { Progress, Promotion } from "./rule.ts";
import { promotions } from "./schema.ts";

export const messageCounts = counter("auto-role.messages");
/** In epoch milliseconds, for members imported from a bot that knew them before their present stay. */
const firstSeen = counter("auto-role.first-seen");
/** Copies of Postgres's rows, so that a message from someone who was promoted costs no query. */
export const cachedPromotions = localMap<Promotion>("auto-role.promotions");

const kept = "That you were promoted stays, so that a moderator's demotion holds.";

export const progressData: MemberData = {
  records: {
    messages: personalData.inCounter(messageCounts),
    firstSeen: personalData.inCounter(firstSeen),
    promotion: personalData.inRows(promotions.userId, { kept }),
  },
};

export function getProgress(ctx: GuildContext, { id, joinedAt }: MemberState): Progress {
  const now = Date.now();
  return { age: now - Math.min(joinedAt ?? now, firstSeen.get(ctx, id) || now), messages: messageCounts.get(ctx, id) };
}

export function clearProgress(ctx: GuildContext, userId: string): void {
  messageCounts.set(ctx, userId, 0);
  firstSeen.set(ctx, userId, 0);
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

export async function recordPromotion(ctx: GuildContext, userId: string, promotion: Promotion): Promise<void> {
  const values = { roleId: promotion.roleId, promotedAt: new Date(promotion.at) };
  await ctx.db
    .insert(promotions)
    .values({ guildId: ctx.guildId, userId, ...values })
    .onConflictDoUpdate({ target: [promotions.guildId, promotions.userId], set: values });
  cachedPromotions.set(ctx, userId, promotion);
}
