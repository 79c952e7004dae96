import {
  day,
  type GuildContext,
  type GuildEvent,
  getVoiceSession,
  listVoiceSessions,
  localMap,
  localValue,
  type MemberRecord,
  second,
  type VoiceSession,
} from "../../framework/index.ts";
import { splitByDate } from "./days.ts";
import { weeklySettings } from "./settings.ts";
import { addActivity } from "./store.ts";

// A member's time in voice runs from their session's last change, and is added to the counters at the next one.

/** Limits the time that a missed leave can add. */
const maxDuration = day;

/** Sessions that last changed before this do not count. Unset until the first voice event after counting stopped. */
export const countingSince = localValue<number>("weekly.counting-since");
/** By user ID, the `changedAt` of a session whose running time the member has erased. */
const erased = localMap<number>("weekly.erased-voice", { lifetime: 30 * day });

export function countVoiceChange(
  ctx: GuildContext,
  event: GuildEvent<"memberVoiceChange">,
): Promise<unknown> | undefined {
  const { previous, current, missed, lastHeardAt, at } = event;
  if (countingSince.get(ctx) === undefined) countingSince.set(ctx, at);
  if (!previous || !isCounted(ctx, previous)) return undefined;
  // Nobody knows when a missed leave happened, so count only the time that is certain.
  const isUncertain = missed && !(current && isCounted(ctx, current));
  return addVoiceTime(ctx, [previous], isUncertain ? lastHeardAt : (current?.changedAt ?? at));
}

/** Adds everyone's running time up to `until`. Each member is counted again from their next change. */
export function stopCounting(ctx: GuildContext, until: number): Promise<unknown> | undefined {
  const sessions = listCountedSessions(ctx);
  countingSince.delete(ctx);
  return addVoiceTime(ctx, sessions, until);
}

export function listCountedSessions(ctx: GuildContext): VoiceSession[] {
  return listVoiceSessions(ctx).filter((session) => isCounted(ctx, session));
}

export function splitSeconds(
  ctx: GuildContext,
  { changedAt }: VoiceSession,
  until: number,
): [date: string, seconds: number][] {
  const parts = splitByDate(ctx.settings.timeZone, changedAt, Math.min(until, changedAt + maxDuration));
  return parts.map(([date, length]) => [date, Math.round(length / second)]);
}

export const runningTimeRecord: MemberRecord = {
  read(ctx, userId) {
    const session = getVoiceSession(ctx, userId);
    return session && isCounted(ctx, session) ? session.changedAt : undefined;
  },
  erase(ctx, userId) {
    const session = getVoiceSession(ctx, userId);
    if (session && isCounted(ctx, session)) erased.set(ctx, userId, session.changedAt);
  },
};

function isCounted(ctx: GuildContext, { userId, channelId, deafened, changedAt }: VoiceSession): boolean {
  if (deafened || ctx.settings.get(weeklySettings).ignoredChannels.includes(channelId)) return false;
  return changedAt >= (countingSince.get(ctx) ?? Infinity) && changedAt !== erased.get(ctx, userId);
}

/** Returns a promise only if there is something to wait for, so that the next events need not be queued. */
function addVoiceTime(
  ctx: GuildContext,
  sessions: readonly VoiceSession[],
  until: number,
): Promise<unknown> | undefined {
  const pending = sessions.flatMap((session) =>
    splitSeconds(ctx, session, until).flatMap(
      ([date, seconds]) => addActivity(ctx, { measure: "voiceSeconds", date, userId: session.userId }, seconds) ?? [],
    ),
  );
  return pending.length > 0 ? Promise.all(pending) : undefined;
}
