import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { Call } from "../discord/voice/call.ts";
import { listen } from "../listen.ts";
import type { PanelItem } from "../playground/snapshot.ts";
import type { Upstream, UpstreamContext } from "../upstreams.ts";
import { createToneMeter, formatNote, type ToneMeter } from "./tone-meter.ts";
import { buildWav, generateMelody, serveBytes } from "./tunes.ts";

const ALBUM = ["Overture", "Interlude", "Nocturne", "Finale"];
/** The panel measures this much of the latest sound. */
const WINDOW_MS = 300;

export interface Jukebox extends Upstream {
  url: string;
  /** The variables that make a companion search here instead of on YouTube. */
  companionVariables: Record<string, string>;
}

/** A local music site that generates a tune for any name, and a panel that shows what is audible in voice channels. */
export async function startJukebox({ discord }: UpstreamContext): Promise<Jukebox> {
  const { url, close } = await listen(createServer((request, response) => handleRequest(url, request, response)));
  let meter: ToneMeter | undefined;
  let isOpening = false;

  function describeCall({ guild, channel }: Call): PanelItem {
    // The decoder loads only once there is something to hear.
    if (!isOpening) {
      isOpening = true;
      void createToneMeter().then((opened) => {
        meter = opened;
      });
    }
    const title = `Playing in ${channel.name}`;
    const frames = discord.voice.heardIn(guild).filter(({ at }) => at > performance.now() - WINDOW_MS);
    const tone = frames.length >= 8 ? meter?.measure(frames) : undefined;
    if (!tone?.hertz) return { title, text: "Silence" };
    const decibels = Math.round(20 * Math.log10(tone.level));
    return { title, text: `♪ ${formatNote(tone.hertz)} · ${Math.round(tone.hertz)} Hz · ${decibels} dB` };
  }

  return {
    label: "Music site",
    url,
    variables: {},
    companionVariables: { MUSIC_SEARCH: `${url}/search?q=`, ALLOW_PRIVATE_URLS: "true" },
    panel: {
      description:
        `Every search finds a generated tune, and ${url}/album is a playlist. The pitch and volume are measured ` +
        "from the audio that the bot sends.",
      items: () => [...discord.voice.calls.values()].map(describeCall),
    },
    close,
  };
}

function handleRequest(origin: string, request: IncomingMessage, response: ServerResponse): void {
  const { pathname, searchParams } = new URL(request.url ?? "/", origin);
  const buildTuneUrl = (name: string): string =>
    `${origin}/tunes/${encodeURIComponent(name.slice(0, 80).toWellFormed())}.wav`;
  if (pathname === "/search") {
    response.writeHead(302, { location: buildTuneUrl(searchParams.get("q") ?? "") }).end();
  } else if (pathname === "/album") {
    const items = ALBUM.map((name) => `<item><title>${name}</title><enclosure url="${buildTuneUrl(name)}"/></item>`);
    const feed = `<?xml version="1.0"?><rss version="2.0"><channel><title>Album</title>${items.join("")}</channel></rss>`;
    response.writeHead(200, { "content-type": "application/rss+xml" }).end(feed);
  } else if (/^\/tunes\/.+\.wav$/.test(pathname)) {
    serveBytes(request, response, "audio/wav", buildWav(generateMelody(pathname), 1));
  } else {
    response.writeHead(404).end();
  }
}
