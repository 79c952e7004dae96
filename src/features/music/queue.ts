import { second, UserError } from "edgewise";
import type { TrackInfo } from "edgewise/voice";

export const maxWaiting = 500;
const maxHistory = 25;

export const loopModes = ["off", "track", "queue"] as const;
export type LoopMode = (typeof loopModes)[number];

export interface Track extends TrackInfo {
  readonly id: string;
  readonly requesterId: string;
  /** Where it starts playing, if its link had a timestamp. */
  readonly startMs?: number;
}

export interface Queue {
  readonly current: Track | null;
  readonly waiting: readonly Track[];
  /** The tracks that have played, most recent last. */
  readonly history: readonly Track[];
  readonly loop: LoopMode;
  /** Increases whenever a track starts or restarts. */
  readonly serial: number;
}

export const emptyQueue: Queue = { current: null, waiting: [], history: [], loop: "off", serial: 0 };

/** Identifies this playback of the current track, so that events about an earlier one can be ignored. */
export function getCueId({ current, serial }: Queue): string | undefined {
  return current ? `${serial}.${current.id}` : undefined;
}

export function countFreeSlots({ current, waiting }: Queue): number {
  return maxWaiting - waiting.length + (current ? 0 : 1);
}

export function assertNotFull(queue: Queue): void {
  if (countFreeSlots(queue) > 0) return;
  throw new UserError("The queue is full ({max} tracks). Remove some, or wait for one to finish.", { max: maxWaiting });
}

/** Adds as many of the tracks as fit. */
export function enqueue(queue: Queue, tracks: readonly Track[]): Queue {
  assertNotFull(queue);
  const longer = { ...queue, waiting: [...queue.waiting, ...tracks.slice(0, countFreeSlots(queue))] };
  return queue.current ? longer : advance(longer, "ended");
}

/** Moves to the next track. A skip leaves even a looping track, and a track that failed is never repeated. */
export function advance(queue: Queue, reason: "ended" | "skipped" | "failed"): Queue {
  const { current: last, loop } = queue;
  const serial = queue.serial + 1;
  const played = reason === "failed" || !last ? [] : [last];
  // Looping a very short track would start processes and send events as fast as the machine allows.
  const repeatable = played.filter(
    ({ durationMs, startMs = 0 }) => durationMs === null || durationMs - startMs >= second,
  );
  if (loop === "track" && reason === "ended" && repeatable.length > 0) return { ...queue, serial };

  const [current = null, ...waiting] = [...queue.waiting, ...(loop === "queue" ? repeatable : [])];
  const history = [...queue.history.filter(({ id }) => id !== last?.id), ...played].slice(-maxHistory);
  return { current, waiting, history, loop, serial };
}

/** Gives the current track a new cue. It skips a serial, which the companion may have used for the next track. */
export function restartTrack(queue: Queue): Queue {
  return { ...queue, serial: queue.serial + 2 };
}

export function goBack(queue: Queue): Queue {
  const history = queue.history.filter(({ id }) => id !== queue.current?.id);
  const current = history.pop();
  if (!current) throw new UserError("There's no previous track.");
  // When the queue loops, the previous track is among the waiting ones too.
  const rest = queue.waiting.filter(({ id }) => id !== current.id);
  assertNotFull({ ...queue, waiting: rest });
  return restartTrack({ ...queue, current, history, waiting: queue.current ? [queue.current, ...rest] : rest });
}

/** Positions count from 1, among the waiting tracks. */
export function getTrackAt({ waiting }: Queue, position: number): Track {
  const track = waiting[position - 1];
  if (track) return track;
  if (waiting.length === 0) throw new UserError("There are no upcoming tracks in the queue.");
  throw new UserError("There's no track at position {position}. The last position in the queue is {last}.", {
    position,
    last: waiting.length,
  });
}

export function removeAt(queue: Queue, position: number): Queue {
  const { id } = getTrackAt(queue, position);
  const kept = (tracks: readonly Track[]): Track[] => tracks.filter((track) => track.id !== id);
  return { ...queue, waiting: kept(queue.waiting), history: kept(queue.history) };
}

export function moveTrack(queue: Queue, from: number, to: number): Queue {
  const track = getTrackAt(queue, from);
  getTrackAt(queue, to);
  return { ...queue, waiting: queue.waiting.toSpliced(from - 1, 1).toSpliced(to - 1, 0, track) };
}

export function shuffleWaiting(queue: Queue): Queue {
  if (queue.waiting.length < 2) throw new UserError("You need at least two upcoming tracks to shuffle.");
  const waiting: Track[] = [];
  for (const track of queue.waiting) waiting.splice(Math.floor(Math.random() * (waiting.length + 1)), 0, track);
  return { ...queue, waiting };
}

/** Without a mode, cycles to the next one. */
export function setLoop(queue: Queue, mode?: LoopMode): Queue {
  return { ...queue, loop: mode ?? loopModes[loopModes.indexOf(queue.loop) + 1] ?? "off" };
}
