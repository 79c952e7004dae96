// A member's time in voice runs from their session's last change, and is added to the counters at the next one.
import { day, type GuildContext, type GuildEvent, localMap, localValue, type MemberRecord, second } from "edgewise";
import { getVoiceSession, listVoiceSessions, type VoiceSession } from "edgewise/members";
import { splitByDate } from "./days.ts";
import { weeklySettings } from "./settings.ts";
import { addActivity } from "./store.ts";

/** Limits the time that a missed leave can add. */
const maxDuration = day;

/** Time before `since` is not counted. After a gap in the events, neither is a session that has not changed since. */
export const counting = localValue<{ since: number; isAfterGap?: boolean }>("weekly.counting");
/** By user ID, the `changedAt` of a session whose running time the member has erased. */
const erased = localMap<number>("weekly.erased-voice", { lifetime: 30 * day });

/** Starts counting for everyone, including those who are already in voice. It does nothing if counting has begun. */
export function startCounting(ctx: GuildContext, since: number): void {
  if (!counting.get(ctx)) counting.set(ctx, { since });
}

/** Adds everyone's running time up to `until`. With `resumeAt`, each member counts again from their next change. */
export function stopCounting(ctx: GuildContext, until: number, resumeAt?: number): Promise<unknown> | undefined {
  const pending = addVoiceTime(ctx, listVoiceSessions(ctx), until);
  if (resumeAt === undefined) counting.delete(ctx);
  else counting.set(ctx, { since: resumeAt, isAfterGap: true });
  return pending;
}

export function countVoiceChange(ctx: GuildContext, event: GuildEvent<"memberVoiceChange">): unknown {
  const { previous, current, missed, lastHeardAt, at } = event;
  startCounting(ctx, at);
  // Nobody knows when a missed leave happened, so count only the time that is certain.
  const isUncertain = missed && findStart(ctx, current) === undefined;
  return previous && addVoiceTime(ctx, [previous], isUncertain ? lastHeardAt : (current?.changedAt ?? at));
}

/** The seconds that a session has earned by `until` and that have not been added yet, by date. */
export function splitSeconds(ctx: GuildContext, session: VoiceSession, until: number): [string, number][] {
  const start = findStart(ctx, session);
  if (start === undefined) return [];
  const parts = splitByDate(ctx.settings.timeZone, start, Math.min(until, start + maxDuration));
  return parts.map(([date, length]) => [date, Math.round(length / second)]);
}

export const runningTimeRecord: MemberRecord = {
  read: (ctx, userId) => findStart(ctx, getVoiceSession(ctx, userId)),
  erase(ctx, userId) {
    const session = getVoiceSession(ctx, userId);
    if (session && findStart(ctx, session)) erased.set(ctx, userId, session.changedAt);
  },
};

/** When the session's running time began, or `undefined` if it does not count. */
function findStart(ctx: GuildContext, session: VoiceSession | undefined): number | undefined {
  const { since, isAfterGap } = counting.get(ctx) ?? {};
  if (since === undefined || !session || session.deafened) return undefined;
  const { userId, channelId, changedAt } = session;
  if (ctx.settings.get(weeklySettings).ignoredChannels.includes(channelId)) return undefined;
  if ((isAfterGap && changedAt < since) || changedAt === erased.get(ctx, userId)) return undefined;
  return Math.max(changedAt, since);
}

/** Returns a promise only if there is something to wait for, so that the next events need not be queued. */
function addVoiceTime(ctx: GuildContext, sessions: VoiceSession[], until: number): Promise<unknown> | undefined {
  const pending = sessions.flatMap((session) =>
    splitSeconds(ctx, session, until).flatMap(
      ([date, seconds]) => addActivity(ctx, { measure: "voiceSeconds", date, userId: session.userId }, seconds) ?? [],
    ),
  );
  return pending.length > 0 ? Promise.all(pending) : undefined;
}
