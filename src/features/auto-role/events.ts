import { type EventHandlers, isHumanMessage } from "edgewise";
import { isMember } from "edgewise/members";
import { promotionQueue } from "./jobs.ts";
import { getRule } from "./settings.ts";
import { cachedPromotions, clearProgress, isCandidate, isDue, messageCounts } from "./store.ts";

export const events: EventHandlers = {
  messageCreate(ctx, message) {
    const { author } = message;
    const rule = getRule(ctx);
    if (!rule || !isMember(author) || !isHumanMessage(message) || !isCandidate(ctx, rule, author)) return undefined;
    messageCounts.add(ctx, author.id);
    return isDue(ctx, rule, author) ? promotionQueue.add(ctx, [author.id]) : undefined;
  },
  memberRemove(ctx, { user }) {
    clearProgress(ctx, user.id);
    cachedPromotions.delete(ctx, user.id);
  },
};
