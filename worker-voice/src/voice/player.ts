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
/** A source that sends nothing for this long has broken off. */
const STALL_MS = 15_000;
/** The next track is opened this long before it is due. */
const PRELOAD_MS = 8_000;
const MAX_REOPENINGS = 2;
/** After playing for this long, a reopened track has its tries back. */
const RECOVERED_MS = 10_000;

type DesiredState = RequestData<"voicePlay">;
type Cue = NonNullable<DesiredState["current"]>;

/** A cue from one point at one volume: being opened, ready or playing. */
class Playback {
  readonly cue: Cue;
  readonly volume: number;
  readonly opened: Promise<AudioStream | undefined>;
  readonly #controller = new AbortController();
  reopenings = 0;
  playing: { sound: AudioStream; resource: AudioResource } | undefined;

  constructor(media: MediaSource, cue: Cue, volume: number) {
    this.cue = cue;
    this.volume = volume;
    this.opened = media.open({ url: cue.url, startMs: cue.startMs, volume }, this.#controller.signal);
    // A failure counts only once the slot has its turn.
    this.opened.catch(() => {});
  }

  get positionMs(): number {
    return this.cue.startMs + (this.playing?.resource.playbackDuration ?? 0);
  }

  fits(cueId: string | undefined, volume: number): boolean {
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

/** Plays what one server's latest order says, and goes on to its next track without waiting to be told. */
export class Player {
  readonly player: AudioPlayer = createAudioPlayer({ behaviors: { maxMissedFrames: STALL_MS / FRAME_MS } });
  readonly #options: PlayerOptions;
  readonly #lookAhead = setInterval(() => this.#openNextIfDue(), 1_000);
  /** How cues ended that the Worker may still believe are to be played. */
  #ends = new Map<string, MusicProblem | null>();
  #plan: DesiredState | undefined;
  #slot: Playback | undefined;
  #next: Playback | undefined;

  constructor(options: PlayerOptions) {
    this.#options = options;
    this.player.on("error", ({ message }) => options.log.warn("A track's stream failed", { cause: message }));
    this.player.on("stateChange", (before, { status }) => {
      const slot = this.#slot;
      if (!slot?.playing) return;
      if (status !== Status.Idle) {
        if (status === Status.Playing && this.#plan?.paused) this.player.pause();
        else this.#reportProgress();
      } else if ("resource" in before && before.resource === slot.playing.resource) {
        void this.#onSilence(slot, slot.playing.sound);
      }
    });
  }

  follow(plan: DesiredState): void {
    const { current, next } = plan;
    this.#plan = plan;
    this.#ends = new Map([...this.#ends].filter(([id]) => id === current?.id || id === next?.id));
    for (const [cue, problem] of this.#ends) this.#options.report({ kind: "trackEnd", data: { cue, problem } });
    const { status } = this.player.state;
    this.#playWhatIsDue();
    if (this.player.state.status === status) this.#reportProgress();
    if (next && !plan.paused) this.#options.media.resolveAhead(next.url);
  }

  stop(): void {
    clearInterval(this.#lookAhead);
    this.#plan = undefined;
    this.#eject();
    this.#next?.close();
  }

  /** The order may be older than the end of its track. */
  #due({ current, next }: DesiredState): Cue | undefined {
    if (!current || !this.#ends.has(current.id)) return current ?? undefined;
    const goesOn = next && this.#ends.get(current.id) === null && !this.#ends.has(next.id);
    return goesOn ? { ...next, startMs: 0 } : undefined;
  }

  #playWhatIsDue(): void {
    const plan = this.#plan;
    if (!plan) return;
    const { paused, volume } = plan;
    const due = this.#due(plan);
    const slot = this.#slot;
    // A change of volume reopens the same cue where it is.
    const cue = slot && slot.cue.id === due?.id ? { ...due, startMs: slot.positionMs } : due;
    if (!slot?.fits(due?.id, volume)) this.#eject();
    if (cue && !this.#slot && !paused) void this.#start(this.#slotFor(cue, volume));
    if (!this.#next?.fits(plan.next?.id, volume)) {
      this.#next?.close();
      this.#next = undefined;
    }
    if (paused) this.player.pause();
    else this.player.unpause();
  }

  /** Takes the slot that was opened ahead, if it is the right one. */
  #slotFor(cue: Cue, volume: number): Playback {
    const ahead = this.#next;
    if (!ahead?.fits(cue.id, volume)) return new Playback(this.#options.media, cue, volume);
    this.#next = undefined;
    return ahead;
  }

  /** The slot is cleared first, so that the end of a replaced track is never taken for a natural one. */
  #eject(): void {
    const slot = this.#slot;
    this.#slot = undefined;
    this.player.stop(true);
    slot?.close();
  }

  async #start(slot: Playback): Promise<void> {
    this.#slot = slot;
    try {
      const sound = await slot.opened;
      if (this.#slot !== slot) return;
      if (!sound) return this.#end(slot, null);
      slot.playing = { sound, resource: createAudioResource(sound.packets, { inputType: StreamType.Opus }) };
      this.player.play(slot.playing.resource);
    } catch (error) {
      if (this.#slot === slot) this.#fail(slot, error);
    }
  }

  async #onSilence(slot: Playback, { packets, brokeOff }: AudioStream): Promise<void> {
    const isCutShort = !packets.readableEnded || (await brokeOff);
    if (this.#slot !== slot) return;
    if (!isCutShort) return this.#end(slot, null);

    const reopenings = slot.positionMs - slot.cue.startMs >= RECOVERED_MS ? 0 : slot.reopenings;
    if (reopenings >= MAX_REOPENINGS) return this.#fail(slot, new MusicError("unreachable", "It keeps breaking off"));
    this.#options.log.info("A track broke off; reopening it", { positionMs: slot.positionMs });
    this.#eject();
    const again = new Playback(this.#options.media, { ...slot.cue, startMs: slot.positionMs }, slot.volume);
    again.reopenings = reopenings + 1;
    await this.#start(again);
  }

  #fail(slot: Playback, error: unknown): void {
    this.#options.log.warn("A track failed", { problem: getProblem(error), cause: getErrorMessage(error) });
    this.#end(slot, getProblem(error));
  }

  #end({ cue }: Playback, problem: MusicProblem | null): void {
    this.#ends.set(cue.id, problem);
    this.#options.report({ kind: "trackEnd", data: { cue: cue.id, problem } });
    this.#playWhatIsDue();
  }

  #openNextIfDue(): void {
    const plan = this.#plan;
    const slot = this.#slot;
    const durationMs = slot?.playing?.sound.track.durationMs;
    if (!plan?.next || plan.paused || this.#next || !durationMs || slot.cue.id === plan.next.id) return;
    if (durationMs - slot.positionMs > PRELOAD_MS) return;
    this.#next = new Playback(this.#options.media, { ...plan.next, startMs: 0 }, plan.volume);
  }

  #reportProgress(): void {
    const slot = this.#slot;
    const { status } = this.player.state;
    if (!slot?.playing || status === Status.Buffering) return;
    const { cue, positionMs, playing } = slot;
    const data = { cue: cue.id, positionMs, moving: status === Status.Playing, track: playing.sound.track };
    this.#options.report({ kind: "trackProgress", data });
  }
}
