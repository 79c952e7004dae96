import type { MusicProblem } from "../../../src/platform/link/protocol.ts";
import { BLOCKED_REASON } from "./egress-proxy.ts";
import type { Stream } from "./entries.ts";
import { MusicError } from "./media.ts";

/** The first match wins, because yt-dlp suggests an update after many errors that have another cause. */
const CAUSES: [MusicProblem, RegExp][] = [
  ["private-address", new RegExp(`403:? ${BLOCKED_REASON}`)],
  // curl, which yt-dlp uses to impersonate a browser, omits the proxy's reason phrase.
  ["private-address", /CONNECT tunnel failed, response 403/],
  ["drm", /\bDRM\b/],
  ["age-gate", /confirm your age|age[- ]restricted|inappropriate for some users/i],
  ["bot-check", /sign in to confirm|protect our community|page needs to be reloaded|captcha|HTTP Error 429/i],
  ["outdated", /not available on this app|precondition check failed/i],
  ["unsupported", /unsupported url|no suitable extractor/i],
  ["outdated", /requested format is not available|nsig|signature (extraction|solving)|javascript runtime/i],
  ["unavailable", /unavailable|private video|not available|removed|login required|members.only|error 4(0[134]|10)/i],
  ["unreachable", /unable to download|HTTP error|tunnel connection|timed out|connection (reset|refused)/i],
  ["outdated", /unable to extract|latest version|no such option/i],
];

/** A build without curl_cffi warns like this, and then fails on the site's challenge page. No update helps with that. */
const NO_IMPERSONATION = /attempting impersonation, but/i;
const CHALLENGED = /unable to extract|HTTP Error 403: Forbidden|attempting impersonation/i;

/** The standalone build loads modules from its own file as it goes, and crashes if an update has replaced that file. */
const REPLACED_WHILE_RUNNING = /while decompressing data|moved or deleted since this application was launched/i;

const STALE_COOKIES = /page needs to be reloaded|sign in to confirm|protect our community|login required|netscape/i;

/** Determines the cause of a failure from the output of yt-dlp or ffmpeg. */
export function diagnoseFailure(stderr: string): MusicError {
  // Warnings about other things often come before yt-dlp's error.
  const message = stderr.slice(Math.max(0, stderr.search(/^ERROR:/m))).replace(/503:? Service Unavailable/gi, "503");
  const [cause = "unplayable"] = CAUSES.find(([, pattern]) => pattern.test(message)) ?? [];
  const problem = NO_IMPERSONATION.test(stderr) && CHALLENGED.test(message) ? "no-impersonation" : cause;
  // A stream's URL can contain a secret.
  return new MusicError(
    problem,
    message
      .replace(/https?:\/\/\S+/g, "[address]")
      .trim()
      .slice(0, 500),
  );
}

/** The same, for reading a stream. A site that refuses a URL it has just given to yt-dlp has most likely changed. */
export function diagnoseStream({ isExtracted }: Stream, stderr: string): MusicError {
  const error = diagnoseFailure(stderr);
  const isOutdated = isExtracted && error.problem === "unavailable" && /HTTP error 403/i.test(stderr);
  return isOutdated ? new MusicError("outdated", error.message) : error;
}

export function wasReplacedWhileRunning(stderr: string): boolean {
  return REPLACED_WHILE_RUNNING.test(stderr);
}

export function indicatesStaleCookies(stderr: string): boolean {
  return STALE_COOKIES.test(stderr);
}
