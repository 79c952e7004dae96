import { type GuildContext, localMap } from "edgewise";
import type { StartedPromotion } from "./rule.ts";

/** Where the first release kept promotions that were half done. */
const startedPromotions = localMap<StartedPromotion>("auto-role.begun");

export function takeOverPromotion(ctx: GuildContext, userId: string): StartedPromotion | undefined {
  const promotion = startedPromotions.get(ctx, userId);
  if (promotion) startedPromotions.delete(ctx, userId);
  return promotion;
}
