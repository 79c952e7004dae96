import { once } from "node:events";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import prism from "prism-media";
import * as z from "zod";
import { diagnoseStream } from "./diagnose.ts";
import type { EgressProxy } from "./egress-proxy.ts";
import { normalizeTitle, parseJson, type Stream, toMilliseconds } from "./entries.ts";
import { cutPlaylist, readPlaylist } from "./hls.ts";
import { type AudioStream, MusicError, type OpenOptions } from "./media.ts";
import type { ProcessRunner } from "./process-runner.ts";

/** Only plain HTTP to the proxy, and decryption of HLS segments. No files, no TLS and no other proxy. */
const PROTOCOLS = "http,tcp,crypto";
/** Of these formats, only HLS opens further URLs, and only over HTTP. */
const FORMATS = "hls,mpegts,aac,mp3,ogg,matroska,mov,flac,wav,w64,aiff,caf,flv,asf,ac3,eac3,ape,wv";
const FIRST_PACKET_TIMEOUT_MS = 20_000;
const MAX_SITE_WAIT_MS = 60_000;
const BITRATE = "128k";
/** ffmpeg exits with status 0 after most of these errors. */
const READ_ERROR = /ends prematurely|input\/output error|partial file|error during demuxing|connection (reset|timed)/i;

const tags = z.record(z.string(), z.string()).default({});
const ffprobeOutput = z.object({
  streams: z.tuple([z.object({ codec_name: z.string().optional(), tags })]),
  format: z.object({
    format_name: z.string().optional(),
    duration: z.coerce.number().optional().catch(undefined),
    tags,
  }),
});

export interface Probe {
  title: string | null;
  durationMs: number | null;
  isOpus: boolean;
  isHls: boolean;
  isRadio: boolean;
}

type Packets = Omit<AudioStream, "track">;

export class Ffmpeg {
  readonly #runner: ProcessRunner;
  readonly #proxy: EgressProxy;
  #isInstalled = false;

  constructor(runner: ProcessRunner, proxy: EgressProxy) {
    this.#runner = runner;
    this.#proxy = proxy;
  }

  async assertInstalled(deadline: AbortSignal): Promise<void> {
    this.#isInstalled ||= (await this.#runner.run("ffmpeg", ["-version"], deadline)).ok;
    if (!this.#isInstalled) throw new MusicError("no-ffmpeg");
  }

  /** Reads the metadata of a file or radio stream. */
  async probe(stream: Stream, deadline: AbortSignal): Promise<Probe> {
    await waitUntilAvailable(stream, deadline);
    const wanted = "stream=codec_name:stream_tags:format=format_name,duration:format_tags";
    const args = [...this.#buildInputArgs(stream), "-select_streams", "a:0", "-show_entries", wanted, "-of", "json"];
    const { stdout, stderr } = await this.#runner.run("ffprobe", args, deadline);
    const { data } = ffprobeOutput.safeParse(parseJson(stdout));
    if (!data) throw diagnoseStream(stream, stderr);
    const [audio] = data.streams;
    const allTags = Object.entries({ ...data.format.tags, ...audio.tags });
    return {
      title: normalizeTitle(allTags.find(([name]) => /^(title|icy-name)$/i.test(name))?.[1]),
      durationMs: toMilliseconds(data.format.duration),
      isOpus: audio.codec_name === "opus",
      isHls: data.format.format_name === "hls",
      isRadio: allTags.some(([name]) => name.startsWith("icy-")),
    };
  }

  /** Passes Opus through unchanged if Discord accepts it, and transcodes everything else. */
  async open(stream: Stream, { startMs, volume }: OpenOptions, signal: AbortSignal): Promise<Packets | undefined> {
    await waitUntilAvailable(stream, signal);
    const input =
      startMs > 0 && !stream.isLive ? await this.#buildSeekArgs(stream, startMs, signal) : this.#buildInputArgs(stream);
    if (stream.isOpus && volume === 100) {
      const copying = new AbortController();
      const copy = ["-c:a", "copy", "-copypriorss", "0"];
      const copied = await this.#demux(stream, [...input, ...copy], AbortSignal.any([signal, copying.signal]));
      if (!copied || copied.suitsDiscord) return copied;
      copying.abort();
    }
    const encode = ["-af", `volume=${volume / 100}`, "-ar", "48000", "-ac", "2", "-c:a", "libopus", "-b:a", BITRATE];
    return this.#demux(stream, [...input, ...encode], signal);
  }

  /**
   * In HLS with MP3 or MP4 segments, ffmpeg's own seek finds nothing or the wrong position. So the proxy omits the
   * earlier segments, and ffmpeg skips the remainder.
   */
  async #buildSeekArgs(stream: Stream, startMs: number, signal: AbortSignal): Promise<string[]> {
    const cut = stream.isHls && cutPlaylist(await this.#fetchPlaylist(stream, signal), startMs);
    if (cut) return [...this.#buildInputArgs(stream, startMs), "-ss", `${startMs - cut.cutMs}ms`];
    return ["-ss", `${startMs}ms`, ...this.#buildInputArgs(stream)];
  }

  async #fetchPlaylist(stream: Stream, signal: AbortSignal): Promise<string> {
    const { url, headers } = stream;
    const response = await fetch(this.#proxy.buildRelayUrl(new URL(url)), {
      headers: { ...headers, "accept-encoding": "identity" },
      signal: AbortSignal.any([signal, AbortSignal.timeout(FIRST_PACKET_TIMEOUT_MS)]),
    });
    if (response.ok && response.body) return readPlaylist(response.body);
    await response.body?.cancel();
    throw diagnoseStream(stream, `HTTP error ${response.status} ${response.statusText}`);
  }

  #buildInputArgs({ url, headers, chunkSize }: Stream, fromMs = 0): string[] {
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    return [
      ...["-loglevel", "warning", "-protocol_whitelist", PROTOCOLS, "-format_whitelist", FORMATS],
      ...["-analyzeduration", "500000", "-reconnect", "1", "-reconnect_delay_max", "2"],
      ...(lines.length > 0 ? ["-headers", lines.join("")] : []),
      ...["-i", this.#proxy.buildRelayUrl(new URL(url), { fromMs, chunkSize })],
    ];
  }

  async #demux(
    stream: Stream,
    args: string[],
    signal: AbortSignal,
  ): Promise<(Packets & { suitsDiscord: boolean }) | undefined> {
    // The demuxer cannot join a packet that spans pages, as it would in long pages or after large tags.
    const output = ["-map", "0:a:0", "-map_metadata", "-1", "-page_duration", "100000", "-f", "ogg", "pipe:1"];
    const timeout = new AbortController();
    const timer = setTimeout(() => timeout.abort(), FIRST_PACKET_TIMEOUT_MS);
    const ended = AbortSignal.any([signal, timeout.signal]);
    const { stdout, exit } = this.#runner.start("ffmpeg", ["-nostdin", ...args, ...output], ended);
    const packets = new prism.opus.OggDemuxer();
    let channels = 0;
    packets.once("head", (head: Buffer) => {
      channels = head.readUInt8(9);
    });
    pipeline(stdout, packets, () => {});
    const first: Buffer | null = await once(packets, "readable").then(
      () => packets.read(),
      () => null,
    );
    clearTimeout(timer);

    const brokeOff = exit.then(
      ({ ok, stderr }) => !ok || READ_ERROR.test(stderr.split(/will reconnect.*/i).at(-1) ?? ""),
      () => true,
    );
    if (first) {
      packets.unshift(first);
      return { packets, brokeOff, suitsDiscord: channels <= 2 && getPacketDurationMs(first) === 20 };
    }
    if (timeout.signal.aborted) throw new MusicError("timeout", "ffmpeg didn't produce any audio in time");
    if (await brokeOff) throw diagnoseStream(stream, (await exit).stderr);
    return undefined;
  }
}

/** Some sites require a wait before the download, which yt-dlp would also observe. */
async function waitUntilAvailable({ availableAt = 0 }: Stream, signal: AbortSignal): Promise<void> {
  const waitMs = availableAt - Date.now();
  if (waitMs <= 0) return;
  const tooLong = new MusicError("timeout", `The site requires a wait of ${waitMs} ms`);
  if (waitMs > MAX_SITE_WAIT_MS) throw tooLong;
  await sleep(waitMs, undefined, { signal }).catch(() => Promise.reject(tooLong));
}

/** Reads an Opus packet's duration from its first bytes (RFC 6716, section 3.1). */
function getPacketDurationMs([toc = 0, count = 0]: Buffer): number {
  const config = toc >> 3;
  const sizes = config < 12 ? [10, 20, 40, 60] : config < 16 ? [10, 20] : [2.5, 5, 10, 20];
  return (sizes[config % sizes.length] ?? 0) * ([1, 2, 2][toc & 3] ?? count & 0x3f);
}
