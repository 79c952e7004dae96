import type { ViewContext } from "edgewise";
import type { MusicProblem } from "edgewise/voice";

/** Explains a problem that the companion reported, and what to do about it. A newer companion may report new ones. */
export function describeProblem({ t }: ViewContext, problem: string): string {
  const descriptions: Record<MusicProblem, string> = {
    "no-yt-dlp": t(
      "Music requires yt-dlp. Ask whoever hosts this bot to install it for the companion service: `pipx install yt-dlp`.",
    ),
    "no-ffmpeg": t(
      "Music requires ffmpeg. Ask whoever hosts this bot to install it for the companion service, for example with `apt install ffmpeg` or `brew install ffmpeg`.",
    ),
    "no-results": t("I couldn't find anything to play. Try a different search, or paste a link."),
    "no-connection": t(
      "I couldn't connect to voice. Check that the channel isn't full, then try `/play` again. If it keeps happening, ask whoever hosts this bot to check that outgoing UDP traffic is allowed.",
    ),
    outdated: t(
      "My version of yt-dlp may be too old for that site. Try again in a few minutes. If it keeps happening, ask whoever hosts this bot to run `yt-dlp --update`.",
    ),
    "no-impersonation": t(
      "That site blocks my version of yt-dlp. Try another site, or ask whoever hosts this bot to install yt-dlp with `curl_cffi`.",
    ),
    drm: t(
      "That track is copy-protected (DRM), so I can't play it. Use `/play` with the song's title and artist instead.",
    ),
    "bot-check": t(
      "That site is blocking bots. Try another site, or ask whoever hosts this bot to add fresh cookies to `YTDLP_COOKIES`.",
    ),
    "age-gate": t(
      "That track is age-restricted. Try a different version of it, or ask whoever hosts this bot to add login cookies to `YTDLP_COOKIES`.",
    ),
    unavailable: t("That track is private, deleted or unavailable in my region. Try another link."),
    unsupported: t("I couldn't find any audio at that URL. Use a link to a track, audio file or stream."),
    unreachable: t("That site is having issues right now. Check the URL, or try again later."),
    unplayable: t("That link uses an audio format I can't play. Try another link."),
    "private-address": t("That link points to a private network, which isn't allowed. Use a public link."),
    timeout: t("That site took too long to respond. Try again, or use another link."),
    busy: t("I'm looking up too many tracks right now. Try again in a minute."),
    "dave-required": t(
      "Discord rejected my voice encryption (DAVE). Ask whoever hosts this bot to update its companion service.",
    ),
  };
  return new Map(Object.entries(descriptions)).get(problem) ?? t("I couldn't play that. Try another link.");
}
