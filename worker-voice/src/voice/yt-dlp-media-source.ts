import pLimit, { type LimitFunction } from "p-limit";
import type { Config } from "../config.ts";
import type { Log } from "../log.ts";
import { EgressProxy, isPublicAddress } from "./egress-proxy.ts";
import { type Entry, normalizeTitle, parseWebUrl } from "./entries.ts";
import { Ffmpeg } from "./ffmpeg.ts";
import {
  type AudioStream,
  getProblem,
  type Lookup,
  type LookupResult,
  type MediaSource,
  MusicError,
  type OpenOptions,
} from "./media.ts";
import { ProcessRunner } from "./process-runner.ts";
import { findFirstStream, isStationList } from "./stations.ts";
import { type Extracted, type Extraction, YtDlp } from "./yt-dlp.ts";

const TRACK_TIMEOUT_MS = 45_000;
const PLAYLIST_TIMEOUT_MS = 90_000;
const STATION_TIMEOUT_MS = 8_000;
/** Applies separately to members' lookups and to tracks that are about to play, so that neither starves the other. */
const MAX_RUNNING = 2;
const MAX_WAITING = 50;
/** How long a stream URL is cached. One that expires sooner is resolved again when it fails. */
const STREAM_LIFETIME_MS = 60 * 60_000;
const MAX_CACHED_STREAMS = 500;

type Resolved = Required<Entry>;
type Settings = Pick<Config, "ALLOW_PRIVATE_URLS" | "MUSIC_SEARCH" | "YTDLP_COOKIES">;

/** `onOutdated` is called whenever a failure suggests that yt-dlp needs an update. */
export async function openMediaSource(settings: Settings, log: Log, onOutdated?: () => void): Promise<MediaSource> {
  const proxy = new EgressProxy((address) => settings.ALLOW_PRIVATE_URLS || isPublicAddress(address));
  return new YtDlpMediaSource(settings, await proxy.listen(), log, onOutdated);
}

/**
 * What to pass to yt-dlp: a URL as it is, or a search behind its prefix, so that it cannot be read as an option or a
 * file.
 */
export function buildTarget(query: string, searchPrefix: string): string {
  const text = query.trim().replace(/^<(\S+)>$/, "$1");
  const link = /^([a-z\d-]+\.)+[a-z]{2,}\/\S+$/i.test(text) ? `https://${text}` : text;
  if (!/^https?:\/\//i.test(link)) return searchPrefix + (parseWebUrl(searchPrefix) ? encodeURIComponent(text) : text);
  const url = parseWebUrl(link);
  if (!url) throw new MusicError("unsupported");
  return url;
}

/** Finds tracks with yt-dlp and streams them with ffmpeg, both through the egress proxy. */
export class YtDlpMediaSource implements MediaSource {
  readonly #searchPrefix: string;
  readonly #proxy: EgressProxy;
  readonly #runner: ProcessRunner;
  readonly #ytDlp: YtDlp;
  readonly #ffmpeg: Ffmpeg;
  readonly #onOutdated: (() => void) | undefined;
  readonly #lookups = pLimit(MAX_RUNNING);
  readonly #resolutions = pLimit(MAX_RUNNING);
  readonly #cache = new Map<string, { resolved: Promise<Resolved>; at: number }>();

  constructor(settings: Settings, proxy: EgressProxy, log: Log, onOutdated?: () => void) {
    const { ALLOW_PRIVATE_URLS, MUSIC_SEARCH, YTDLP_COOKIES: cookieFile } = settings;
    this.#onOutdated = onOutdated;
    this.#searchPrefix = MUSIC_SEARCH;
    this.#proxy = proxy;
    this.#runner = new ProcessRunner(proxy.url);
    this.#ytDlp = new YtDlp({ runner: this.#runner, cookieFile, blocksPrivateUrls: !ALLOW_PRIVATE_URLS, log });
    this.#ffmpeg = new Ffmpeg(this.#runner, proxy);
  }

  async lookUp({ query, playlist, limit }: Lookup): Promise<LookupResult> {
    const target = await this.#unwrapStation(buildTarget(query, this.#searchPrefix));
    const extracting = this.#extract({ target, playlist, limit }, this.#lookups);
    const { entries, staleCookies } = await this.#reportIfOutdated(extracting);
    const [{ track, stream } = {}] = entries;
    if (track && stream) this.#setCached(track.url, Promise.resolve({ track, stream }));
    return { tracks: entries.map((entry) => entry.track), staleCookies };
  }

  prefetch(url: string): void {
    void (this.#getCached(url) ?? this.#resolve(url));
  }

  async open(options: OpenOptions, signal: AbortSignal): Promise<AudioStream | undefined> {
    const play = async ({ track, stream }: Resolved): Promise<AudioStream | undefined> => {
      const packets = await this.#ffmpeg.open(stream, options, signal);
      if (!packets && options.startMs === 0) throw new MusicError("unplayable", "The stream contains no audio");
      return packets && { ...packets, track, ...(stream.isRadio && { brokeOff: Promise.resolve(true) }) };
    };
    const cached = this.#getCached(options.url);
    try {
      if (cached) return await play(await cached);
    } catch (error) {
      // After any other failure, the cached URL has most likely expired, so resolve it again.
      if (signal.aborted || getProblem(error) === "timeout") throw error;
    }
    return this.#reportIfOutdated(this.#resolve(options.url).then(play));
  }

  async close(): Promise<void> {
    this.#runner.close();
    this.#proxy.close();
  }

  async #reportIfOutdated<T>(work: Promise<T>): Promise<T> {
    try {
      return await work;
    } catch (error) {
      if (getProblem(error) === "outdated") this.#onOutdated?.();
      throw error;
    }
  }

  /** If the station list cannot be read, the normal lookup of its URL reports the cause. */
  async #unwrapStation(target: string): Promise<string> {
    if (!isStationList(target)) return target;
    const list = this.#proxy.fetchPlaylist(new URL(target), AbortSignal.timeout(STATION_TIMEOUT_MS));
    return findFirstStream(await list.catch(() => "")) ?? target;
  }

  #getCached(url: string): Promise<Resolved> | undefined {
    const cached = this.#cache.get(url);
    return cached && Date.now() - cached.at < STREAM_LIFETIME_MS ? cached.resolved : undefined;
  }

  #setCached(url: string, resolved: Promise<Resolved>): void {
    // Failures are cached too, so that `prefetch` does not retry on every request. `open` always retries.
    resolved.catch(() => {});
    this.#cache.delete(url);
    this.#cache.set(url, { resolved, at: Date.now() });
    for (const oldest of [...this.#cache.keys()].slice(0, -MAX_CACHED_STREAMS)) this.#cache.delete(oldest);
  }

  #resolve(url: string): Promise<Resolved> {
    const resolved = (async (): Promise<Resolved> => {
      const extraction = { target: buildTarget(url, this.#searchPrefix), playlist: false, limit: 1 };
      const [{ track, stream } = {}] = (await this.#extract(extraction, this.#resolutions)).entries;
      if (!track || !stream) throw new MusicError("unsupported");
      return { track, stream };
    })();
    this.#setCached(url, resolved);
    return resolved;
  }

  async #extract(extraction: Extraction, limit: LimitFunction): Promise<Extracted> {
    if (limit.pendingCount >= MAX_WAITING) throw new MusicError("busy");
    const deadline = AbortSignal.timeout(extraction.playlist ? PLAYLIST_TIMEOUT_MS : TRACK_TIMEOUT_MS);
    return limit(async () => {
      await this.#ffmpeg.assertInstalled(deadline);
      const extracted = await this.#ytDlp.extract(extraction, deadline).catch((error: unknown) => {
        if (getProblem(error) !== "unsupported" || !parseWebUrl(extraction.target)) throw error;
        return undefined;
      });
      if (!extracted) return { entries: [await this.#probeAsFile(extraction.target, deadline)], staleCookies: false };
      const [first, ...rest] = extracted.entries;
      return { ...extracted, entries: first ? [await this.#fillInMetadata(first, deadline), ...rest] : [] };
    });
  }

  /** ffmpeg may be able to read a URL that yt-dlp does not support, or is not allowed to open. */
  async #probeAsFile(url: string, deadline: AbortSignal): Promise<Entry> {
    const track = {
      url,
      title: normalizeTitle(new URL(url).pathname.split("/").at(-1)),
      durationMs: null,
      artwork: null,
    };
    try {
      return await this.#fillInMetadata(
        { track, stream: { url, headers: {}, isOpus: false, isLive: false } },
        deadline,
      );
    } catch (error) {
      if (getProblem(error) !== "unplayable") throw error;
      throw new MusicError((await this.#ytDlp.isRestricted(deadline)) ? "outdated" : "unsupported");
    }
  }

  /** For a direct link, yt-dlp knows only the file name, so ffprobe supplies the rest. */
  async #fillInMetadata({ track, stream }: Entry, deadline: AbortSignal): Promise<Entry> {
    if (!stream || stream.isLive || track.durationMs !== null) return { track, stream };
    const { title, durationMs, isOpus, isHls, isRadio } = await this.#ffmpeg.probe(stream, deadline);
    return {
      track: { ...track, title: title ?? track.title, durationMs },
      stream: { ...stream, isOpus, isHls, isLive: durationMs === null, isRadio: isRadio && durationMs === null },
    };
  }
}
