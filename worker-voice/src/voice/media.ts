import type { Readable } from "node:stream";
import type { MusicProblem, TrackInfo } from "../../../src/platform/link/protocol.ts";

/** A failure whose `problem` can be explained to members. The message is for the operator's log. */
export class MusicError extends Error {
  readonly problem: MusicProblem;

  constructor(problem: MusicProblem, detail: string = problem) {
    super(detail);
    this.problem = problem;
  }
}

export function getProblem(error: unknown): MusicProblem {
  return error instanceof MusicError ? error.problem : "unplayable";
}

export interface Lookup {
  query: string;
  playlist: boolean;
  limit: number;
}

export interface LookupResult {
  tracks: TrackInfo[];
  staleCookies: boolean;
}

export interface OpenOptions {
  url: string;
  startMs: number;
  /** In percent. */
  volume: number;
}

export interface AudioStream {
  track: TrackInfo;
  /** Opus packets of 20 ms. The first is ready to be read. */
  packets: Readable;
  /** Resolves when the packets end: true if an error cut the track short. */
  brokeOff: Promise<boolean>;
}

/** Finds tracks and streams their audio. */
export interface MediaSource {
  lookUp(lookup: Lookup): Promise<LookupResult>;
  /** Resolves the track's stream URL now, so that a later `open` is fast. */
  prefetch(url: string): void;
  /** `undefined` if no audio is left after `startMs`. Aborting the signal stops any process that was started. */
  open(options: OpenOptions, signal: AbortSignal): Promise<AudioStream | undefined>;
  close(): Promise<void>;
}
