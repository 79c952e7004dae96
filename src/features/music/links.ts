import { hour, minute, second, UserError } from "edgewise";

/** Services whose audio only their own apps can decrypt, by host. Their short links are listed too. */
const drmServices: Record<string, RegExp> = {
  Spotify: /^((open|play)\.spotify\.com|spotify\.(com|link|app\.link)|spoti\.fi)$/,
  "Apple Music": /^((geo|embed|beta|classical)\.)?music\.apple\.com$/,
  Deezer: /^((link\.)?deezer\.com|(deezer|dzr)\.page\.link)$/,
  Tidal: /^((listen|embed)\.)?tidal\.com$/,
  "Amazon Music": /^music\.amazon(\.\w{2,3}){1,2}$/,
  Pandora: /^pandora\.(com|app\.link)$/,
  Qobuz: /^((open|play)\.)?qobuz\.com$/,
};

/**
 * The link in what someone pasted, or else the text itself, to search for. Share buttons put a sentence around a link,
 * and text copied from a message can have it in markdown.
 */
export function parseQuery(input: string): string {
  const text = input.trim();
  const wrapped = /^(<|\|\||`{1,3}|")?(\S+?)(>|\|\||`{1,3}|")?$/.exec(text)?.[2] ?? "";
  if (/^https?:\/\//i.test(wrapped)) return wrapped;
  if (/^([a-z\d-]+\.)+[a-z]{2,}\/\S+$/i.test(wrapped)) return `https://${wrapped}`;
  const embedded = /https?:\/\/[^\s<>|`"\]]+/i.exec(text)?.[0];
  return embedded ? trimPunctuation(embedded) : text;
}

function trimPunctuation(link: string): string {
  return link.replace(link.includes("(") ? /[.,:;!?*]+$/ : /[.,:;!?*)]+$/, "");
}

/** Refuses a link to a streaming service that protects its music, for which yt-dlp's errors name no clear cause. */
export function assertNoDrm(query: string): void {
  const service = /^spotify:\w+:\S+$/i.test(query) ? "Spotify" : findDrmService(query);
  if (!service) return;
  throw new UserError(
    "{service} protects its music with DRM, so I can't play its links. Use `/play` with the song's title and artist, or with a YouTube, SoundCloud or Bandcamp link.",
    { service },
  );
}

function findDrmService(query: string): string | undefined {
  const host = parseLink(query)?.hostname.replace(/^www\./, "") ?? "";
  return Object.entries(drmServices).find(([, hosts]) => hosts.test(host))?.[0];
}

/** Where a link says to start, in milliseconds: `t=95`, `t=1m35s`, `start=95` or SoundCloud's `#t=1:35`. */
export function parseStartTime(query: string): number | undefined {
  if (!parseLink(query)) return undefined;
  // Not `searchParams`: people add the timestamp by hand, after `?` or `&`, whichever comes to mind.
  const value = /[?&#;](?:t|start|time_continue)=([^?&#,]+)/i.exec(query)?.[1]?.replace(/%3A/gi, ":") ?? "";
  const [, hours = 0, minutes = 0, seconds = 0] =
    /^(?:(\d+)h)?(?:(\d+)m)?(?:(\d+(?:\.\d+)?)s?)?$/i.exec(value) ??
    /^(?:(\d+):)?(\d+):(\d+(?:\.\d+)?)$/.exec(value) ??
    [];
  return Math.round(Number(hours) * hour + Number(minutes) * minute + Number(seconds) * second) || undefined;
}

/** Whether it links to a playlist or an album, and not to one track in it. */
export function isPlaylistLink(query: string): boolean {
  return /\/(playlist$|(sets|album)\/)/.test(parseLink(query)?.pathname ?? "");
}

function parseLink(query: string): URL | null {
  return /^https?:\/\//i.test(query) ? URL.parse(query) : null;
}
