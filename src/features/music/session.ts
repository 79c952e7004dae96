import { localValue, UserError } from "edgewise";
import type { HasStorage } from "edgewise/storage";
import { emptyQueue, getCueId, type Queue, type Track } from "./queue.ts";

/** The position in the current track. While it plays, add the time elapsed since `movingSince`. */
interface Clock {
  readonly positionMs: number;
  readonly movingSince: number | null;
}

/** The bot's time in a voice channel, from joining to leaving. */
export interface Session {
  readonly id: string;
  readonly voiceChannelId: string;
  /** Where the player message and notices go. */
  readonly textChannelId: string;
  /** Increase it to have the player message posted again. */
  readonly posting: number;
  readonly queue: Queue;
  readonly clock: Clock;
  readonly paused: boolean;
  readonly volume: number;
  /** How many tracks have failed in a row. */
  readonly failures: number;
  readonly idleSince: number | null;
}

const storedSession = localValue<Session>("music.session");

export const getSession = storedSession.get;

export function saveSession(ctx: HasStorage, session: Session | undefined): void {
  if (session) storedSession.set(ctx, session);
  else storedSession.delete(ctx);
}

export function createSession(voiceChannelId: string, textChannelId: string): Session {
  return {
    id: crypto.randomUUID(),
    voiceChannelId,
    textChannelId,
    posting: 0,
    queue: emptyQueue,
    clock: { positionMs: 0, movingSince: null },
    paused: false,
    volume: 100,
    failures: 0,
    idleSince: null,
  };
}

function nothingPlayingError(): UserError {
  return new UserError("Nothing is playing. Add a track with `/play`.");
}

export function requireSession(ctx: HasStorage): Session {
  const session = getSession(ctx);
  if (!session) throw nothingPlayingError();
  return session;
}

export function requireCurrentTrack({ queue }: Session): Track {
  if (!queue.current) throw nothingPlayingError();
  return queue.current;
}

export function assertPlaying({ queue }: Session): void {
  if (!queue.current) throw nothingPlayingError();
}

export function getPosition({ clock, queue }: Session, at = Date.now()): number {
  const moved = clock.movingSince === null ? 0 : Math.max(0, at - clock.movingSince);
  return Math.round(Math.min(clock.positionMs + moved, queue.current?.durationMs ?? Number.POSITIVE_INFINITY));
}

/** Stops the clock until the companion reports that the audio is playing. */
export function stopClock(session: Session, positionMs = getPosition(session)): Session {
  return { ...session, clock: { positionMs, movingSince: null } };
}

/** Replaces the queue. If the current track changes, the new one starts unpaused, at its timestamp or the beginning. */
export function withQueue(session: Session, queue: Queue): Session {
  if (getCueId(queue) === getCueId(session.queue)) return { ...session, queue };
  const { current } = queue;
  return { ...stopClock(session, current?.startMs ?? 0), queue, paused: false, idleSince: current ? null : Date.now() };
}
