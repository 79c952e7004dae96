import { type MusicProblem, UserError } from "../../framework/index.ts";

const problemErrors: Record<MusicProblem, () => UserError> = {
  "no-yt-dlp": () =>
    new UserError(
      "Music requires yt-dlp. Ask whoever hosts this bot to install it for the companion service: `pipx install yt-dlp`.",
    ),
  "no-ffmpeg": () =>
    new UserError(
      "Music requires ffmpeg. Ask whoever hosts this bot to install it for the companion service, for example with `apt install ffmpeg` or `brew install ffmpeg`.",
    ),
  "no-results": () => new UserError("I couldn't find anything to play. Try a different search, or paste a link."),
  "no-connection": () =>
    new UserError(
      "I couldn't connect to voice. Check that the channel isn't full, then try `/play` again. If it keeps happening, ask whoever hosts this bot to check that outgoing UDP traffic is allowed.",
    ),
  outdated: () =>
    new UserError(
      "My version of yt-dlp may be too old for that site. Try again in a few minutes. If it keeps happening, ask whoever hosts this bot to run `yt-dlp --update`.",
    ),
  "no-impersonation": () =>
    new UserError(
      "That site blocks my version of yt-dlp. Try another site, or ask whoever hosts this bot to install yt-dlp with `curl_cffi`.",
    ),
  drm: () =>
    new UserError(
      "That track is copy-protected (DRM), so I can't play it. Use `/play` with the song's title and artist instead.",
    ),
  "bot-check": () =>
    new UserError(
      "That site is blocking bots. Try another site, or ask whoever hosts this bot to add fresh cookies to `YTDLP_COOKIES`.",
    ),
  "age-gate": () =>
    new UserError(
      "That track is age-restricted. Try a different version of it, or ask whoever hosts this bot to add login cookies to `YTDLP_COOKIES`.",
    ),
  unavailable: () => new UserError("That track is private, deleted or unavailable in my region. Try another link."),
  unsupported: () =>
    new UserError("I couldn't find any audio at that URL. Use a link to a track, audio file or stream."),
  unreachable: () => new UserError("That site is having issues right now. Check the URL, or try again later."),
  unplayable: () => new UserError("That link uses an audio format I can't play. Try another link."),
  "private-address": () =>
    new UserError("That link points to a private network, which isn't allowed. Use a public link."),
  timeout: () => new UserError("That site took too long to respond. Try again, or use another link."),
  busy: () => new UserError("I'm looking up too many tracks right now. Try again in a minute."),
  "dave-required": () =>
    new UserError(
      "Discord rejected my voice encryption (DAVE). Ask whoever hosts this bot to update its companion service.",
    ),
};

/** Explains a problem that the companion reported, and what to do about it. */
export function buildProblemError(problem: string): UserError {
  const known = Object.entries(problemErrors).find(([name]) => name === problem);
  return known ? known[1]() : new UserError("I couldn't play that. Try another link.");
}
