import { once } from "node:events";
import type { Readable } from "node:stream";

const SIGNATURE = "#EXTM3U";
/** These tags also apply to the segments that follow. */
const PERSISTENT_TAG = /^#EXT-X-(VERSION|TARGETDURATION|PLAYLIST-TYPE|KEY|MAP):/;
const MAX_PLAYLIST_BYTES = 8 * 2 ** 20;

/** Checks the start of a body without consuming it. */
export async function isPlaylist(body: Readable): Promise<boolean> {
  // An empty body that has already arrived emits only `end`.
  await Promise.race([once(body, "readable"), once(body, "end")]);
  const start: Buffer | null = body.read();
  if (start) body.unshift(start);
  return start?.toString("latin1", 0, SIGNATURE.length) === SIGNATURE;
}

export async function readPlaylist(body: AsyncIterable<Uint8Array>): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_PLAYLIST_BYTES) throw new Error("The playlist is too long");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** Replaces each URL in an HLS playlist: those of segments, keys and nested playlists. */
export function rewritePlaylist(playlist: string, base: URL, replace: (url: URL) => string): string {
  const rewrite = (uri: string): string => replace(new URL(uri, base));
  return playlist
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .map((line) =>
      line === "" || line.startsWith("#") ? line.replace(/(?<=[:,]URI=")[^"]+/g, rewrite) : rewrite(line),
    )
    .join("\n");
}

/**
 * Removes the segments that end by this position, and returns the rest with the duration removed. `undefined` for Ogg
 * segments, which need the headers in the first one.
 */
export function cutPlaylist(playlist: string, positionMs: number): { rest: string; cutMs: number } | undefined {
  if (positionMs === 0) return { rest: playlist, cutMs: 0 };
  if (/^[^#\n].*\.ogg$/m.test(playlist)) return undefined;
  // A range with no offset follows on from the segment before.
  if (/^#EXT-X-BYTERANGE:\d+$/m.test(playlist)) return { rest: playlist, cutMs: 0 };

  const lines = playlist.split("\n");
  // Keep the last segment, since ffmpeg treats an empty playlist as an error.
  const lastSegment = lines.findLastIndex((line) => line.startsWith("#EXTINF:"));
  let cut = { lines: 0, segments: 0, ms: 0 };
  let durationMs = Number.NaN;
  for (const [index, line] of lines.entries()) {
    if (index >= lastSegment) break;
    if (line.startsWith("#EXTINF:")) durationMs = Number.parseFloat(line.slice("#EXTINF:".length)) * 1000;
    if (line === "" || line.startsWith("#")) continue;
    if (!(cut.ms + durationMs <= positionMs)) break;
    cut = { lines: index + 1, segments: cut.segments + 1, ms: cut.ms + durationMs };
  }
  if (cut.segments === 0) return { rest: playlist, cutMs: 0 };

  // A segment's number is the default initialisation vector of its encryption.
  const first = Number(/^#EXT-X-MEDIA-SEQUENCE:(\d+)/m.exec(playlist)?.[1] ?? 0) + cut.segments;
  const persistent = lines.slice(0, cut.lines).filter((line) => PERSISTENT_TAG.test(line));
  const rest = [SIGNATURE, `#EXT-X-MEDIA-SEQUENCE:${first}`, ...persistent, ...lines.slice(cut.lines)].join("\n");
  return { rest, cutMs: Math.floor(cut.ms) };
}
