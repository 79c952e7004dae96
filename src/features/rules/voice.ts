import { type GuildContext, localMap, minute, second } from "edgewise";
import { getVoiceSession, type VoiceSession } from "edgewise/members";
import type { TriggerEvent } from "./trigger-event.ts";

/** How long after a rule's move any further move is assumed to be a reaction by another bot or feature. */
const settlingTime = 10 * second;

/** By user ID, the latest move that a rule made. `awaited` is its destination, until the event for it has arrived. */
export const ruleMoves = localMap<{ awaited?: string; at: number }>("rules.moves", { lifetime: 10 * minute });

export function getVoiceInfo(ctx: GuildContext, userId: string, at: number): TriggerEvent["voice"] {
  return toVoiceInfo(getVoiceSession(ctx, userId), at);
}

export function toVoiceInfo(session: VoiceSession | undefined, at: number): TriggerEvent["voice"] {
  return session && { channelId: session.channelId, duration: Math.max(0, at - session.joinedAt) };
}

/**
 * Records that a rule is moving the member. The resulting event looks like any other move, so two rules could otherwise
 * move them back and forth forever.
 */
export function expectRuleMove(ctx: GuildContext, userId: string, channelId: string): void {
  const from = getVoiceSession(ctx, userId)?.channelId;
  if (from !== undefined && from !== channelId) ruleMoves.set(ctx, userId, { awaited: channelId, at: Date.now() });
}

export function isCausedByRule(ctx: GuildContext, { userId, channelId }: VoiceSession): boolean {
  const move = ruleMoves.get(ctx, userId);
  if (move?.awaited !== channelId) return move !== undefined && Date.now() < move.at + settlingTime;
  ruleMoves.set(ctx, userId, { at: Date.now() }, settlingTime);
  return true;
}
