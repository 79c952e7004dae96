import type { Frame } from "../discord/index.ts";

const SAMPLE_RATE = 48_000;
/** A decoder that starts in the middle of a stream needs this long to settle. */
const SETTLING_SAMPLES = 0.08 * SAMPLE_RATE;

interface Tone {
  hertz: number;
  /** The peak, where 1 is full scale. */
  level: number;
}

export interface ToneMeter {
  /** Decodes these packets, of which there should be eight or more, and measures the tone in them. */
  measure(frames: readonly Frame[]): Tone;
}

export async function createToneMeter(): Promise<ToneMeter> {
  const { OpusDecoder } = await import("opus-decoder");
  const decoder = new OpusDecoder();
  await decoder.ready;
  return {
    measure(frames): Tone {
      const [channel = new Float32Array()] = decoder.decodeFrames(frames.map(({ opus }) => opus)).channelData;
      return measureTone(channel.subarray(SETTLING_SAMPLES));
    },
  };
}

/** Measures the pitch from the time between rising zero crossings. Taking the median ignores a change of note. */
function measureTone(samples: Float32Array): Tone {
  const periods: number[] = [];
  let crossedAt: number | undefined;
  let before = 0;
  let level = 0;
  for (const [index, sample] of samples.entries()) {
    if (before < 0 && sample >= 0) {
      const at = index - sample / (sample - before);
      if (crossedAt !== undefined) periods.push(at - crossedAt);
      crossedAt = at;
    }
    before = sample;
    level = Math.max(level, Math.abs(sample));
  }
  const period = periods.sort((a, b) => a - b)[periods.length >> 1];
  return { hertz: period ? SAMPLE_RATE / period : 0, level };
}

export function formatNote(hertz: number): string {
  const key = Math.round(69 + 12 * Math.log2(hertz / 440));
  return `${"C C♯ D D♯ E F F♯ G G♯ A A♯ B".split(" ")[key % 12]}${Math.floor(key / 12) - 1}`;
}
