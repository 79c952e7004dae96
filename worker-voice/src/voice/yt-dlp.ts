import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { getErrorMessage, type Log } from "../log.ts";
import { diagnoseFailure, indicatesStaleCookies, wasReplacedWhileRunning } from "./diagnose.ts";
import { type Entry, parseEntries } from "./entries.ts";
import { MusicError } from "./media.ts";
import type { Exit, ProcessRunner } from "./process-runner.ts";

/** From this release on, YouTube needs a JavaScript runtime, and the options for one exist. */
const MIN_VERSION_FOR_JS_RUNTIMES = "2025.11.12";
/** In earlier versions, a page could make yt-dlp use another proxy, or none (CVE-2023-46121). */
const MIN_PROXY_SAFE_VERSION = "2023.11.14";
/** The version is cached only briefly, since yt-dlp may be updated while the companion runs. */
const VERSION_LIFETIME_MS = 5 * 60_000;
/** Prefers Opus, which needs no transcoding. Excludes DASH, which has no single URL for ffmpeg. */
const FORMAT = ["bestaudio[acodec=opus]", "bestaudio", "best[height<=?480]", "best"]
  .map((choice) => `${choice}[protocol~='^(https?|m3u8.*)$']`)
  .join("/");

export interface YtDlpOptions {
  runner: ProcessRunner;
  cookieFile: string | undefined;
  /** Whether private addresses are off limits. */
  blocksPrivateUrls: boolean;
  log: Log;
}

export interface Extraction {
  /** A URL, or a search query behind its prefix. */
  target: string;
  playlist: boolean;
  limit: number;
}

export interface Extracted {
  entries: Entry[];
  staleCookies: boolean;
}

export class YtDlp {
  readonly #options: YtDlpOptions;
  #version: { text: string; at: number } | undefined;

  constructor(options: YtDlpOptions) {
    this.#options = options;
  }

  /** Whether yt-dlp is too old to open arbitrary pages safely, and so is limited to a few well-known sites. */
  async isRestricted(deadline: AbortSignal): Promise<boolean> {
    return this.#options.blocksPrivateUrls && (await this.#getVersion(deadline)) < MIN_PROXY_SAFE_VERSION;
  }

  async extract({ target, playlist, limit }: Extraction, deadline: AbortSignal): Promise<Extracted> {
    const isRecent = (await this.#getVersion(deadline)) >= MIN_VERSION_FOR_JS_RUNTIMES;
    const args = [
      ...["--ignore-config", "--dump-json", "--socket-timeout", "15", "--format", FORMAT],
      ...["--playlist-items", `1:${limit}`],
      ...(playlist ? ["--yes-playlist", "--flat-playlist"] : ["--no-playlist"]),
      ...(isRecent ? ["--js-runtimes", `node:${process.execPath}`, "--remote-components", "ejs:github"] : []),
      ...((await this.isRestricted(deadline)) ? ["--use-extractors", "youtube.*,soundcloud.*,bandcamp.*"] : []),
    ];
    const run = (...more: string[]): Promise<Exit & { stdout: string }> =>
      this.#run([...args, ...more, "--", target], deadline);

    const first = await this.#withCookies(run);
    const staleCookies = first !== undefined && !first.ok && first.stdout === "" && indicatesStaleCookies(first.stderr);
    const { ok, stdout, stderr } = first && !staleCookies ? first : await run();
    // A playlist with some dead entries fails as a whole, but still lists the others.
    const entries = parseEntries(stdout).slice(0, limit);
    if (entries.length === 0) throw ok ? new MusicError("no-results") : diagnoseFailure(stderr);
    if (staleCookies) this.#options.log.warn("The cookies in YTDLP_COOKIES have expired. Export them again.");
    return { entries, staleCookies };
  }

  async #run(args: readonly string[], deadline: AbortSignal): Promise<Exit & { stdout: string }> {
    const { runner } = this.#options;
    const result = await runner.run("yt-dlp", args, deadline);
    return !result.ok && wasReplacedWhileRunning(result.stderr) ? runner.run("yt-dlp", args, deadline) : result;
  }

  /** `undefined` without a cookie file. Each run gets a copy, since yt-dlp rewrites the file when it exits. */
  async #withCookies<T>(run: (...args: string[]) => Promise<T>): Promise<T | undefined> {
    const { cookieFile, log } = this.#options;
    if (!cookieFile) return undefined;
    const directory = await mkdtemp(join(tmpdir(), "edgewise-cookies-"));
    const copy = join(directory, "cookies.txt");
    try {
      return await copyFile(cookieFile, copy).then(
        () => run("--cookies", copy),
        (error: unknown) =>
          void log.warn("Couldn't read YTDLP_COOKIES; continuing without cookies", { cause: getErrorMessage(error) }),
      );
    } finally {
      await rm(directory, { recursive: true, force: true });
    }
  }

  /** Versions are dates, such as 2025.11.12, which compare as text. */
  async #getVersion(deadline: AbortSignal): Promise<string> {
    if (!this.#version || Date.now() - this.#version.at > VERSION_LIFETIME_MS) {
      const { ok, stdout, stderr } = await this.#run(["--version"], deadline);
      if (!ok) throw new MusicError("no-yt-dlp", stderr);
      this.#version = { text: stdout.trim(), at: Date.now() };
    }
    return this.#version.text;
  }
}
