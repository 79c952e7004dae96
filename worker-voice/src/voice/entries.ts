import * as z from "zod";
import { MAX_TRACK_URL_LENGTH, type TrackInfo } from "../../../src/platform/link/protocol.ts";

const MAX_TITLE_LENGTH = 200;
const FORWARDED_HEADER = /^(user-agent|referer|origin|accept|accept-language)$/i;

/** Where a track's audio can be downloaded. The URL usually expires. */
export interface Stream {
  url: string;
  headers: Record<string, string>;
  isOpus: boolean;
  isLive: boolean;
  isHls?: boolean;
  /** yt-dlp got the URL from a site, as opposed to a member linking to the file itself. */
  isExtracted?: boolean;
  /** The maximum number of bytes to request at a time, if the site has one. */
  chunkSize?: number;
  /** The site rejects the URL before this time, in milliseconds since 1970. */
  availableAt?: number;
  /** A radio station never ends, so even a clean close is an error. */
  isRadio?: boolean;
}

export interface Entry {
  track: TrackInfo;
  /** Missing for a playlist entry, which is resolved when it is about to play. */
  stream?: Stream;
}

const lenient = <Type extends z.ZodType>(type: Type): z.ZodCatch<z.ZodOptional<Type>> =>
  type.optional().catch(undefined);

const ytDlpOutput = z.object({
  _type: lenient(z.string()),
  url: lenient(z.string()),
  webpage_url: lenient(z.string()),
  extractor: lenient(z.string()),
  playlist_index: lenient(z.number()),
  title: lenient(z.string()),
  duration: lenient(z.number()),
  thumbnail: lenient(z.string()),
  thumbnails: lenient(z.array(z.object({ url: z.string() }))),
  is_live: lenient(z.boolean()),
  protocol: lenient(z.string()),
  acodec: lenient(z.string()),
  direct: lenient(z.boolean()),
  downloader_options: lenient(z.object({ http_chunk_size: z.int().positive() })),
  available_at: lenient(z.number()),
  http_headers: lenient(z.record(z.string(), z.string())),
});

/** Parses yt-dlp's JSON lines, skipping any without an HTTP URL. */
export function parseEntries(stdout: string): Entry[] {
  return stdout.split("\n").flatMap((line) => {
    const info = ytDlpOutput.safeParse(parseJson(line)).data;
    if (!info) return [];
    const isReference = info._type?.startsWith("url") ?? false;
    // Files embedded in the same page share its URL, so use their own.
    const isEmbedded = info.playlist_index !== undefined && /^(generic|html5)/.test(info.extractor ?? "");
    const url = parseWebUrl(isReference || isEmbedded ? info.url : (info.webpage_url ?? info.url));
    if (!url) return [];

    const track = {
      url,
      title: normalizeTitle(info.title),
      durationMs: info.is_live ? null : toMilliseconds(info.duration),
      artwork: parseWebUrl(info.thumbnail ?? info.thumbnails?.at(-1)?.url),
    };
    if (isReference || !info.url) return [{ track }];
    const headers = Object.entries(info.http_headers ?? {}).filter(
      ([name, value]) => FORWARDED_HEADER.test(name) && /^[ -~]*$/.test(value),
    );
    const stream = {
      url: info.url,
      headers: Object.fromEntries(headers),
      isOpus: info.acodec === "opus",
      isLive: info.is_live ?? false,
      isHls: info.protocol?.startsWith("m3u8"),
      isExtracted: !info.direct,
      chunkSize: info.downloader_options?.http_chunk_size,
      availableAt: (info.available_at ?? 0) * 1000,
    };
    return [{ track, stream }];
  });
}

/** Accepts only HTTP URLs. It drops the fragment, which can smuggle options to yt-dlp. */
export function parseWebUrl(text: string | undefined): string | null {
  const url = URL.parse(text ?? "");
  if (!url || !["http:", "https:"].includes(url.protocol)) return null;
  url.hash = "";
  return url.href.length <= MAX_TRACK_URL_LENGTH ? url.href : null;
}

export function normalizeTitle(text: string | undefined): string | null {
  return text?.trim().slice(0, MAX_TITLE_LENGTH).toWellFormed() || null;
}

export function toMilliseconds(seconds: number | undefined): number | null {
  return seconds !== undefined && seconds > 0 && seconds < 1e9 ? Math.ceil(seconds * 1000) : null;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
