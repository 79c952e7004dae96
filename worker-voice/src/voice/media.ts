import type { Readable } from "node:stream";
import type { MusicProblem, TrackInfo } from "../../../src/platform/link/protocol.ts";

/** A failure with a cause that members can be told. The message is for the operator's log. */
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
  /** Once the packets have ended: whether that was a fault, and not the end of the track. */
  brokeOff: Promise<boolean>;
}

/** Where sound comes from. */
export interface MediaSource {
  lookUp(lookup: Lookup): Promise<LookupResult>;
  /** Makes a later `open` quick. */
  resolveAhead(url: string): void;
  /** `undefined` if nothing is left from that point. The signal ends whatever was started for it. */
  open(take: OpenOptions, signal: AbortSignal): Promise<AudioStream | undefined>;
  close(): Promise<void>;
}
