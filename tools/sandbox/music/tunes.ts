import { createHash } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";

const SAMPLE_RATE = 16_000;
const HEADER_BYTES = 44;
export const TONE_LEVEL = 0.4;
const PENTATONIC = [262, 294, 330, 392, 440, 523, 587, 659];

/** 64 pitches in hertz, always the same for one name. */
export function generateMelody(name: string): number[] {
  return [...createHash("sha512").update(name).digest()].map((byte) => PENTATONIC[byte % PENTATONIC.length] ?? 0);
}

/** A WAV file of sine tones, each this many seconds long. */
export function buildWav(pitches: readonly number[], secondsEach: number): Buffer {
  const perTone = Math.round(secondsEach * SAMPLE_RATE);
  const wav = Buffer.alloc(HEADER_BYTES + 2 * perTone * pitches.length);
  wav.write("RIFF....WAVEfmt ....................data");
  // The chunk sizes, and the format: PCM, one channel, the rates, two bytes a sample.
  const words = { 4: wav.length - 8, 16: 16, 20: 0x1_0001, 24: SAMPLE_RATE, 28: 2 * SAMPLE_RATE, 32: 0x10_0002 };
  for (const [offset, word] of Object.entries({ ...words, 40: wav.length - HEADER_BYTES })) {
    wav.writeUInt32LE(word, Number(offset));
  }
  let phase = 0;
  let offset = HEADER_BYTES;
  for (const hertz of pitches) {
    for (let sample = 0; sample < perTone; sample++) {
      phase += (2 * Math.PI * hertz) / SAMPLE_RATE;
      offset = wav.writeInt16LE(Math.round(Math.sin(phase) * TONE_LEVEL * 0x7fff), offset);
    }
  }
  return wav;
}

/** Responds like a file server, with support for the range requests that seeking needs. */
export function serveBytes(request: IncomingMessage, response: ServerResponse, type: string, bytes: Buffer): void {
  const [range, from = "0", to] = /^bytes=(\d+)-(\d+)?$/.exec(request.headers.range ?? "") ?? [];
  const start = Number(from);
  if (start >= bytes.length) return void response.writeHead(416).end();
  const part = bytes.subarray(start, to === undefined ? undefined : Number(to) + 1);
  if (range) response.setHeader("content-range", `bytes ${start}-${start + part.length - 1}/${bytes.length}`);
  response.writeHead(range ? 206 : 200, {
    "content-type": type,
    "content-length": part.length,
    "accept-ranges": "bytes",
  });
  response.end(part);
}
