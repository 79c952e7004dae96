import {
  type AudioPlayer,
  type AudioResource,
  createAudioPlayer,
  createAudioResource,
  AudioPlayerStatus as Status,
  StreamType,
} from "@discordjs/voice";
import type { EventBody, MusicProblem, RequestData } from "../../../src/platform/link/protocol.ts";
import { getErrorMessage, type Log } from "../log.ts";
import { type AudioStream, getProblem, type MediaSource, MusicError } from "./media.ts";

const FRAME_MS = 20;
/** A source that sends nothing for this long is treated as broken. */
const STALL_MS = 15_000;
/** The next track is opened this long before it is due. */
const PRELOAD_MS = 8_000;
const MAX_REOPENINGS = 2;
/** After a reopened track has played for this long, its retry count is reset. */
const RECOVERED_MS = 10_000;

type DesiredState = RequestData<"voicePlay">;
type Cue = NonNullable<DesiredState["current"]>;

/** One ffmpeg stream of a cue, with a fixed start position and volume. */
class Playback {
  readonly cue: Cue;
  readonly volume: number;
  readonly opened: Promise<AudioStream | undefined>;
  readonly #controller = new AbortController();
  reopenings = 0;
  playing: { audio: AudioStream; resource: AudioResource } | undefined;

  constructor(media: MediaSource, cue: Cue, volume: number) {
    this.cue = cue;
    this.volume = volume;
    this.opened = media.open({ url: cue.url, startMs: cue.startMs, volume }, this.#controller.signal);
    // Avoids an unhandled rejection. The failure is handled when this playback starts.
    this.opened.catch(() => {});
  }

  get positionMs(): number {
    return this.cue.startMs + (this.playing?.resource.playbackDuration ?? 0);
  }

  matches(cueId: string | undefined, volume: number): boolean {
    return this.cue.id === cueId && this.volume === volume;
  }

  close(): void {
    this.#controller.abort();
  }
}

export interface PlayerOptions {
  media: MediaSource;
  report(event: EventBody): void;
  log: Log;
}

/** Plays what one server last requested, and continues with the next track without waiting for the Worker. */
export class Player {
  readonly audioPlayer: AudioPlayer = createAudioPlayer({ behaviors: { maxMissedFrames: STALL_MS / FRAME_MS } });
  readonly #options: PlayerOptions;
  readonly #preloadTimer = setInterval(() => this.#preloadNext(), 1_000);
  /** How recent cues ended. The Worker may not know yet, and may request them again. */
  #endedCues = new Map<string, MusicProblem | null>();
  #desired: DesiredState | undefined;
  #playback: Playback | undefined;
  #next: Playback | undefined;

  constructor(options: PlayerOptions) {
    this.#options = options;
    this.audioPlayer.on("error", ({ message }) => options.log.warn("A track's stream failed", { cause: message }));
    this.audioPlayer.on("stateChange", (before, { status }) => {
      const playback = this.#playback;
      if (!playback?.playing) return;
      if (status !== Status.Idle) {
        if (status === Status.Playing && this.#desired?.paused) this.audioPlayer.pause();
        else this.#reportProgress();
      } else if ("resource" in before && before.resource === playback.playing.resource) {
        void this.#onIdle(playback, playback.playing.audio);
      }
    });
  }

  apply(desired: DesiredState): void {
    const { current, next } = desired;
    this.#desired = desired;
    this.#endedCues = new Map([...this.#endedCues].filter(([id]) => id === current?.id || id === next?.id));
    for (const [cue, problem] of this.#endedCues) this.#options.report({ kind: "trackEnd", data: { cue, problem } });
    const { status } = this.audioPlayer.state;
    this.#playDueCue();
    if (this.audioPlayer.state.status === status) this.#reportProgress();
    if (next && !desired.paused) this.#options.media.prefetch(next.url);
  }

  stop(): void {
    clearInterval(this.#preloadTimer);
    this.#desired = undefined;
    this.#stopPlayback();
    this.#next?.close();
  }

  /** The cue to play now. The request may have been sent before its current track ended. */
  #findDueCue({ current, next }: DesiredState): Cue | undefined {
    if (!current || !this.#endedCues.has(current.id)) return current ?? undefined;
    const continues = next && this.#endedCues.get(current.id) === null && !this.#endedCues.has(next.id);
    return continues ? { ...next, startMs: 0 } : undefined;
  }

  #playDueCue(): void {
    const desired = this.#desired;
    if (!desired) return;
    const { paused, volume } = desired;
    const due = this.#findDueCue(desired);
    const playback = this.#playback;
    // A change of volume reopens the same cue where it is.
    const cue = playback && playback.cue.id === due?.id ? { ...due, startMs: playback.positionMs } : due;
    if (!playback?.matches(due?.id, volume)) this.#stopPlayback();
    if (cue && !this.#playback && !paused) void this.#start(this.#getPlayback(cue, volume));
    if (!this.#next?.matches(desired.next?.id, volume)) {
      this.#next?.close();
      this.#next = undefined;
    }
    if (paused) this.audioPlayer.pause();
    else this.audioPlayer.unpause();
  }

  /** Uses the preloaded playback if it matches. */
  #getPlayback(cue: Cue, volume: number): Playback {
    const preloaded = this.#next;
    if (!preloaded?.matches(cue.id, volume)) return new Playback(this.#options.media, cue, volume);
    this.#next = undefined;
    return preloaded;
  }

  /** Clears the playback first, so that stopping it is not mistaken for the end of the track. */
  #stopPlayback(): void {
    const playback = this.#playback;
    this.#playback = undefined;
    this.audioPlayer.stop(true);
    playback?.close();
  }

  async #start(playback: Playback): Promise<void> {
    this.#playback = playback;
    try {
      const audio = await playback.opened;
      if (this.#playback !== playback) return;
      if (!audio) return this.#end(playback, null);
      playback.playing = { audio, resource: createAudioResource(audio.packets, { inputType: StreamType.Opus }) };
      this.audioPlayer.play(playback.playing.resource);
    } catch (error) {
      if (this.#playback === playback) this.#fail(playback, error);
    }
  }

  async #onIdle(playback: Playback, { packets, brokeOff }: AudioStream): Promise<void> {
    const isCutShort = !packets.readableEnded || (await brokeOff);
    if (this.#playback !== playback) return;
    if (!isCutShort) return this.#end(playback, null);

    const reopenings = playback.positionMs - playback.cue.startMs >= RECOVERED_MS ? 0 : playback.reopenings;
    if (reopenings >= MAX_REOPENINGS)
      return this.#fail(playback, new MusicError("unreachable", "The stream was interrupted too many times"));
    this.#options.log.info("A track's stream was interrupted; reopening it", { positionMs: playback.positionMs });
    this.#stopPlayback();
    const reopened = new Playback(
      this.#options.media,
      { ...playback.cue, startMs: playback.positionMs },
      playback.volume,
    );
    reopened.reopenings = reopenings + 1;
    await this.#start(reopened);
  }

  #fail(playback: Playback, error: unknown): void {
    this.#options.log.warn("A track failed", { problem: getProblem(error), cause: getErrorMessage(error) });
    this.#end(playback, getProblem(error));
  }

  #end({ cue }: Playback, problem: MusicProblem | null): void {
    this.#endedCues.set(cue.id, problem);
    this.#options.report({ kind: "trackEnd", data: { cue: cue.id, problem } });
    this.#playDueCue();
  }

  #preloadNext(): void {
    const desired = this.#desired;
    const playback = this.#playback;
    const durationMs = playback?.playing?.audio.track.durationMs;
    if (!desired?.next || desired.paused || this.#next || !durationMs || playback.cue.id === desired.next.id) return;
    if (durationMs - playback.positionMs > PRELOAD_MS) return;
    this.#next = new Playback(this.#options.media, { ...desired.next, startMs: 0 }, desired.volume);
  }

  #reportProgress(): void {
    const playback = this.#playback;
    const { status } = this.audioPlayer.state;
    if (!playback?.playing || status === Status.Buffering) return;
    const { cue, positionMs, playing } = playback;
    const data = { cue: cue.id, positionMs, moving: status === Status.Playing, track: playing.audio.track };
    this.#options.report({ kind: "trackProgress", data });
  }
}
