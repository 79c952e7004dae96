import { type HasStorage, localValue, UserError } from "../../framework/index.ts";
import { emptyQueue, getCueId, type Queue, type Track } from "./queue.ts";

/** The position in the current track at one moment, and since when it has been moving on from there. */
interface Clock {
  readonly positionMs: number;
  readonly movingSince: number | null;
}

/** One stay in a voice channel, from joining to leaving. */
export interface Session {
  readonly id: string;
  readonly voiceChannelId: string;
  /** Where the player message and notices go. */
  readonly textChannelId: string;
  /** Rises to have the player message posted anew. */
  readonly posting: number;
  readonly queue: Queue;
  readonly clock: Clock;
  readonly paused: boolean;
  readonly volume: number;
  /** Tracks that have failed since one last played through. */
  readonly failures: number;
  readonly idleSince: number | null;
}

const storedSession = localValue<Session>("music.session");

export function getSession(ctx: HasStorage): Session | undefined {
  return storedSession.get(ctx);
}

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
  return new UserError("Nothing is playing. Start something with `/play`.");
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

export function getPosition({ clock, queue }: Session, at = Date.now()): number {
  const moved = clock.movingSince === null ? 0 : Math.max(0, at - clock.movingSince);
  return Math.round(Math.min(clock.positionMs + moved, queue.current?.durationMs ?? Number.POSITIVE_INFINITY));
}

/** The clock stands still until the companion says that the sound is moving. */
export function stopClock(session: Session, positionMs = getPosition(session)): Session {
  return { ...session, clock: { positionMs, movingSince: null } };
}

/** If that changes what plays, the new track starts unpaused, from its timestamp or the top. */
export function withQueue(session: Session, queue: Queue): Session {
  if (getCueId(queue) === getCueId(session.queue)) return { ...session, queue };
  const { current } = queue;
  return { ...stopClock(session, current?.startMs ?? 0), queue, paused: false, idleSince: current ? null : Date.now() };
}
