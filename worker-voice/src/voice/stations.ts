import { parseWebUrl } from "./entries.ts";

/** Radio stations often publish a small `.pls` or `.m3u` file that lists their streams. */
export function isStationList(url: string): boolean {
  return /^https?:\/\/[^?#]+\/[^?#]*\.(pls|m3u)(\?|$)/i.test(url);
}

/** The first stream in a station list. An HLS playlist, which can have the same extension, is itself the stream. */
export function findFirstStream(list: string): string | undefined {
  if (/^#EXT-X-/m.test(list)) return undefined;
  return parseWebUrl(/^[ \t\uFEFF]*(?:File\d+[ \t]*=[ \t]*)?(https?:\/\/\S+)/im.exec(list)?.[1]) ?? undefined;
}
