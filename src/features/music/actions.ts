import { UserError } from "edgewise";
import { advance, goBack, type LoopMode, restartTrack, setLoop, shuffleWaiting } from "./queue.ts";
import { assertPlaying, getPosition, requireCurrentTrack, type Session, stopClock, withQueue } from "./session.ts";
import { formatTime, type SeekTarget } from "./time.ts";

// The changes that a listener can make to a session, by command or by button.

export function skipTrack(session: Session): Session {
  assertPlaying(session);
  return withQueue(session, advance(session.queue, "skipped"));
}

export function playPrevious(session: Session): Session {
  return withQueue(session, goBack(session.queue));
}

export function pauseSession(session: Session): Session {
  assertPlaying(session);
  if (session.paused) throw new UserError("The music is already paused. Use `/resume` to continue.");
  return { ...stopClock(session), paused: true };
}

export function resumeSession(session: Session): Session {
  assertPlaying(session);
  if (!session.paused) throw new UserError("The music isn't paused.");
  return { ...session, paused: false, failures: 0 };
}

export function shuffleQueue(session: Session): Session {
  return withQueue(session, shuffleWaiting(session.queue));
}

export function setLoopMode(session: Session, mode?: LoopMode): Session {
  return withQueue(session, setLoop(session.queue, mode));
}

export function seekTo(session: Session, { milliseconds, relative }: SeekTarget): Session {
  const { durationMs } = requireCurrentTrack(session);
  if (durationMs === null) throw new UserError("You can't seek in a live stream.");
  const target = Math.max(0, milliseconds + (relative ? getPosition(session) : 0));
  if (target >= durationMs) throw new UserError("This track is only {end} long.", { end: formatTime(durationMs) });
  return { ...stopClock(session, target), queue: restartTrack(session.queue) };
}
