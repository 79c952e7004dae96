import { type MusicProblem, UserError } from "../../framework/index.ts";

const problemErrors: Record<MusicProblem, () => UserError> = {
  "no-yt-dlp": () =>
    new UserError("Music needs yt-dlp. Ask my operator to install it where my companion runs: `pipx install yt-dlp`."),
  "no-ffmpeg": () =>
    new UserError(
      "Music needs ffmpeg. Ask my operator to install it where my companion runs, such as with `apt install ffmpeg` or `brew install ffmpeg`.",
    ),
  "no-results": () => new UserError("I found nothing to play for that. Try other words, or a link."),
  "no-connection": () =>
    new UserError(
      "I can't get a voice connection. Check that the channel has room for me, then try `/play` again. If it keeps happening, ask my operator whether my companion may send UDP.",
    ),
  outdated: () =>
    new UserError(
      "My yt-dlp seems too old for that site. Try again in a few minutes. If it keeps happening, ask whoever hosts this bot to run `yt-dlp --update`.",
    ),
  "no-impersonation": () =>
    new UserError(
      "That site blocks my version of yt-dlp. Try another site, or ask whoever hosts this bot to install yt-dlp with `curl_cffi`.",
    ),
  drm: () =>
    new UserError(
      "That is copy-protected (DRM), so I can't play it. Use `/play` with the song's title and artist instead.",
    ),
  "bot-check": () =>
    new UserError(
      "That site wants proof that I am not a bot. Try another site, or ask my operator for fresh cookies in `YTDLP_COOKIES`.",
    ),
  "age-gate": () =>
    new UserError("That is age-restricted. Try another upload, or ask my operator for cookies in `YTDLP_COOKIES`."),
  unavailable: () => new UserError("That is private, removed or blocked where I am. Try another link."),
  unsupported: () => new UserError("I found no audio at that address. Link to a track, a file or a stream."),
  unreachable: () => new UserError("That site is not answering properly. Check the address, or try again later."),
  unplayable: () => new UserError("I can't read that as audio. Try another link."),
  "private-address": () =>
    new UserError("That leads to a private network, which my operator has not allowed. Use a public address."),
  timeout: () => new UserError("That site took too long to answer. Try again, or use another link."),
  busy: () => new UserError("I am looking up too many tracks right now. Try again in a minute."),
  "dave-required": () =>
    new UserError("Discord refused my voice encryption (DAVE). Ask my operator to update my companion."),
};

/** Explains a problem that the companion reported, and what to do about it. */
export function buildProblemError(problem: string): UserError {
  const known = Object.entries(problemErrors).find(([name]) => name === problem);
  return known ? known[1]() : new UserError("My companion could not play that. Try another link.");
}
