import {
  type AudioPlayer,
  type AudioResource,
  createAudioPlayer,
  createAudioResource,
  AudioPlayerStatus as Status,
  StreamType,
} from "@discordjs/voice";
import type { EventBody, MusicProblem, OrderRequest } from "../../../src/platform/link/protocol.ts";
import { type Log, messageOf } from "../log.ts";
import { type Media, MusicError, problemOf, type Sound } from "./media.ts";

const FRAME_MS = 20;
/** A source that sends nothing for this long has broken off. */
const STALL_MS = 15_000;
/** The next track is opened this long before it is due. */
const LEAD_MS = 8_000;
const MAX_REOPENINGS = 2;
/** After playing for this long, a reopened track has its tries back. */
const RECOVERED_MS = 10_000;

type Plan = OrderRequest<"voicePlay">;
type Cue = NonNullable<Plan["current"]>;

/** A cue from one point at one volume: being opened, ready or playing. */
class Slot {
  readonly cue: Cue;
  readonly volume: number;
  readonly opened: Promise<Sound | undefined>;
  readonly #controller = new AbortController();
  reopenings = 0;
  playing: { sound: Sound; resource: AudioResource } | undefined;

  constructor(media: Media, cue: Cue, volume: number) {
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

export interface DeckOptions {
  media: Media;
  report(event: EventBody): void;
  log: Log;
}

/** Plays what one server's latest order says, and goes on to its next track without waiting to be told. */
export class Deck {
  readonly player: AudioPlayer = createAudioPlayer({ behaviors: { maxMissedFrames: STALL_MS / FRAME_MS } });
  readonly #options: DeckOptions;
  readonly #lookAhead = setInterval(() => this.#openNextIfDue(), 1_000);
  /** How cues ended that the Worker may still believe are to be played. */
  #ends = new Map<string, MusicProblem | null>();
  #plan: Plan | undefined;
  #slot: Slot | undefined;
  #next: Slot | undefined;

  constructor(options: DeckOptions) {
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

  follow(plan: Plan): void {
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
  #due({ current, next }: Plan): Cue | undefined {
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
  #slotFor(cue: Cue, volume: number): Slot {
    const ahead = this.#next;
    if (!ahead?.fits(cue.id, volume)) return new Slot(this.#options.media, cue, volume);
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

  async #start(slot: Slot): Promise<void> {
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

  async #onSilence(slot: Slot, { packets, brokeOff }: Sound): Promise<void> {
    const isCutShort = !packets.readableEnded || (await brokeOff);
    if (this.#slot !== slot) return;
    if (!isCutShort) return this.#end(slot, null);

    const reopenings = slot.positionMs - slot.cue.startMs >= RECOVERED_MS ? 0 : slot.reopenings;
    if (reopenings >= MAX_REOPENINGS) return this.#fail(slot, new MusicError("unreachable", "It keeps breaking off"));
    this.#options.log.info("A track broke off; reopening it", { positionMs: slot.positionMs });
    this.#eject();
    const again = new Slot(this.#options.media, { ...slot.cue, startMs: slot.positionMs }, slot.volume);
    again.reopenings = reopenings + 1;
    await this.#start(again);
  }

  #fail(slot: Slot, error: unknown): void {
    this.#options.log.warn("A track failed", { problem: problemOf(error), cause: messageOf(error) });
    this.#end(slot, problemOf(error));
  }

  #end({ cue }: Slot, problem: MusicProblem | null): void {
    this.#ends.set(cue.id, problem);
    this.#options.report({ kind: "trackEnd", data: { cue: cue.id, problem } });
    this.#playWhatIsDue();
  }

  #openNextIfDue(): void {
    const plan = this.#plan;
    const slot = this.#slot;
    const durationMs = slot?.playing?.sound.track.durationMs;
    if (!plan?.next || plan.paused || this.#next || !durationMs || slot.cue.id === plan.next.id) return;
    if (durationMs - slot.positionMs > LEAD_MS) return;
    this.#next = new Slot(this.#options.media, { ...plan.next, startMs: 0 }, plan.volume);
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
