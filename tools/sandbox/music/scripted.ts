import { Readable } from "node:stream";
import type { MusicProblem, TrackInfo } from "../../../src/platform/link/protocol.ts";
import {
  type AudioStream,
  type Lookup,
  type LookupResult,
  type MediaSource,
  MusicError,
  type OpenOptions,
} from "../../../worker-voice/src/voice/media.ts";

const SITE = "https://music.example/";

/**
 * A fake for yt-dlp and ffmpeg, so that everything else can be tested without them. A query is a track's title, and a
 * playlist is a comma-separated list of titles. Each packet is JSON with the title, position and volume.
 */
export class ScriptedMedia implements MediaSource {
  /** Titles that fail in a lookup, and titles that fail once they are opened. */
  readonly lookupProblems = new Map<string, MusicProblem>();
  readonly openProblems = new Map<string, MusicProblem>();
  /** Durations by title, with null for a live stream. The default is three minutes. */
  readonly durations = new Map<string, number | null>();
  readonly resolvedAhead = new Set<string>();
  /** Each lookup waits for what this returns. */
  beforeLookup: (() => Promise<unknown>) | undefined;
  staleCookies = false;
  readonly #open = new Set<(brokeOff: boolean) => void>();

  /** The number of open streams. Each would be an ffmpeg process. */
  get openCount(): number {
    return this.#open.size;
  }

  async lookUp({ query, playlist, limit }: Lookup): Promise<LookupResult> {
    await this.beforeLookup?.();
    const problem = this.lookupProblems.get(query);
    if (problem) throw new MusicError(problem);
    // `3 x Song` is Song 1, Song 2 and Song 3.
    const [, count, name] = /^(\d+) x (.+)/.exec(query) ?? [];
    const listed = count
      ? Array.from({ length: Number(count) }, (_, index) => `${name} ${index + 1}`)
      : query.split(",");
    const tracks = (playlist ? listed : [query]).slice(0, limit).map((title) => this.#track(title));
    return { tracks, staleCookies: this.staleCookies };
  }

  prefetch(url: string): void {
    this.resolvedAhead.add(parseTitle(url));
  }

  async open({ url, startMs, volume }: OpenOptions, signal: AbortSignal): Promise<AudioStream> {
    const title = parseTitle(url);
    const problem = this.openProblems.get(title);
    if (problem) throw new MusicError(problem);
    let positionMs = startMs;
    const { promise: brokeOff, resolve } = Promise.withResolvers<boolean>();
    const end = (broke: boolean): void => {
      this.#open.delete(end);
      resolve(broke);
    };
    const isOpen = (): boolean => this.#open.has(end);
    function* packets(): Generator<Buffer> {
      for (; isOpen(); positionMs += 20) yield Buffer.from(JSON.stringify({ title, positionMs, volume }));
    }
    this.#open.add(end);
    signal.addEventListener("abort", () => end(false));
    return { track: this.#track(title), packets: Readable.from(packets(), { highWaterMark: 1 }), brokeOff };
  }

  /** Ends the current track now, normally or with an error. Tracks never end by themselves. */
  finish({ brokeOff = false } = {}): void {
    const [end] = this.#open;
    end?.(brokeOff);
  }

  async close(): Promise<void> {}

  #track(title: string): TrackInfo {
    const durationMs = this.durations.has(title) ? (this.durations.get(title) ?? null) : 180_000;
    return { url: SITE + encodeURIComponent(title), title, durationMs, artwork: `${SITE}cover.png` };
  }
}

function parseTitle(url: string): string {
  return decodeURIComponent(url.slice(SITE.length));
}
