import { day, type GuildContext, type GuildEvent, localMap, minute, second } from "../../framework/index.ts";
import type { TriggerEvent } from "./trigger-event.ts";

/** How long after a rule's move any further move is assumed to be a reaction by another bot or feature. */
const settlingTime = 10 * second;

/** Discord says where a member is now, but not where they were, nor since when. */
export const sessions = localMap<{ channelId: string; since: number }>("rules.voice", { lifetime: 30 * day });
const ruleMoves = localMap<{ awaited?: string; at: number }>("rules.moves", { lifetime: 10 * minute });

export function getVoiceInfo(ctx: GuildContext, userId: string, at: number): TriggerEvent["voice"] {
  const session = sessions.get(ctx, userId);
  return session && { channelId: session.channelId, duration: Math.max(0, at - session.since) };
}

type Change = Pick<TriggerEvent, "trigger" | "channelId" | "voice">;

/** Notes the new state, and says what it means for rules: nothing for a mute, or for a move that a rule caused. */
export function follow(
  ctx: GuildContext,
  { userId, channelId, at }: GuildEvent<"voiceStateUpdate">,
): Change | undefined {
  const before = getVoiceInfo(ctx, userId, at);
  if (channelId === (before?.channelId ?? null)) return undefined;
  if (channelId === null) {
    sessions.delete(ctx, userId);
    ruleMoves.delete(ctx, userId);
    return { trigger: "voice_leave", channelId: before?.channelId, voice: before };
  }
  const duration = before?.duration ?? 0;
  sessions.set(ctx, userId, { channelId, since: at - duration });
  if (isCausedByRule(ctx, userId, channelId)) return undefined;
  return { trigger: before ? "voice_move" : "voice_join", channelId, voice: { channelId, duration } };
}

/**
 * Records that a rule is moving the member. The resulting event looks like any other move, so two rules could otherwise
 * move them back and forth forever.
 */
export async function moveMember(
  ctx: GuildContext,
  userId: string,
  channelId: string,
  move: () => Promise<unknown>,
): Promise<void> {
  const from = sessions.get(ctx, userId)?.channelId;
  if (from !== undefined && from !== channelId) ruleMoves.set(ctx, userId, { awaited: channelId, at: Date.now() });
  await move();
}

function isCausedByRule(ctx: GuildContext, userId: string, channelId: string): boolean {
  const move = ruleMoves.get(ctx, userId);
  if (move?.awaited !== channelId) return move !== undefined && Date.now() < move.at + settlingTime;
  ruleMoves.set(ctx, userId, { at: Date.now() }, settlingTime);
  return true;
}

/** After a gap in the events. It triggers nothing, since nobody knows when these changes happened. */
export function catchUp(ctx: GuildContext, { voiceStates, at }: GuildEvent<"catchUp">): void {
  if (!voiceStates) return;
  const before = new Map(sessions.entries(ctx));
  for (const { userId, channelId, user } of voiceStates) {
    if (channelId === null || user?.bot) continue;
    const session = before.get(userId);
    before.delete(userId);
    if (session?.channelId !== channelId) sessions.set(ctx, userId, { channelId, since: session?.since ?? at });
  }
  for (const userId of before.keys()) sessions.delete(ctx, userId);
}
