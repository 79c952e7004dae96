import * as z from "zod";
import { MAX_TRACK_URL_LENGTH, type TrackInfo } from "../../../src/platform/link/protocol.ts";

const MAX_TITLE_LENGTH = 200;
const FORWARDED_HEADER = /^(user-agent|referer|origin|accept|accept-language)$/i;

/** Where a track's audio is, for the time being. */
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
  /** Before this time, in milliseconds since 1970, the site refuses the address. */
  availableAt?: number;
  /** A radio station never ends, so a close that looks clean is a fault too. */
  isRadio?: boolean;
}

export interface Entry {
  track: TrackInfo;
  /** A playlist's entry has none yet. */
  stream?: Stream;
}

const maybe = <Type extends z.ZodType>(type: Type): z.ZodCatch<z.ZodOptional<Type>> => type.optional().catch(undefined);

const printed = z.object({
  _type: maybe(z.string()),
  url: maybe(z.string()),
  webpage_url: maybe(z.string()),
  extractor: maybe(z.string()),
  playlist_index: maybe(z.number()),
  title: maybe(z.string()),
  duration: maybe(z.number()),
  thumbnail: maybe(z.string()),
  thumbnails: maybe(z.array(z.object({ url: z.string() }))),
  is_live: maybe(z.boolean()),
  protocol: maybe(z.string()),
  acodec: maybe(z.string()),
  direct: maybe(z.boolean()),
  downloader_options: maybe(z.object({ http_chunk_size: z.int().positive() })),
  available_at: maybe(z.number()),
  http_headers: maybe(z.record(z.string(), z.string())),
});

/** Reads yt-dlp's JSON lines, and passes over any that holds no web address. */
export function readEntries(stdout: string): Entry[] {
  return stdout.split("\n").flatMap((line) => {
    const info = printed.safeParse(parseJson(line)).data;
    if (!info) return [];
    const isReference = info._type?.startsWith("url") ?? false;
    // Files on one ordinary page have only their own addresses to tell them apart.
    const isEmbedded = info.playlist_index !== undefined && /^(generic|html5)/.test(info.extractor ?? "");
    const url = webAddress(isReference || isEmbedded ? info.url : (info.webpage_url ?? info.url));
    if (!url) return [];

    const track = {
      url,
      title: titleFrom(info.title),
      durationMs: info.is_live ? null : millisecondsFrom(info.duration),
      artwork: webAddress(info.thumbnail ?? info.thumbnails?.at(-1)?.url),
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

/** Without its fragment, in which a link can smuggle options to yt-dlp. */
export function webAddress(text: string | undefined): string | null {
  const url = URL.parse(text ?? "");
  if (!url || !["http:", "https:"].includes(url.protocol)) return null;
  url.hash = "";
  return url.href.length <= MAX_TRACK_URL_LENGTH ? url.href : null;
}

export function titleFrom(text: string | undefined): string | null {
  return text?.trim().slice(0, MAX_TITLE_LENGTH).toWellFormed() || null;
}

export function millisecondsFrom(seconds: number | undefined): number | null {
  return seconds !== undefined && seconds > 0 && seconds < 1e9 ? Math.ceil(seconds * 1000) : null;
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
