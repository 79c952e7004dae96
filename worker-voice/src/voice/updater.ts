import { getErrorMessage, type Log } from "../log.ts";
import { ProcessRunner } from "./process-runner.ts";

const UPDATE_INTERVAL_MS = 24 * 60 * 60_000;
/** Until a fix is released every track fails, and GitHub's API allows 60 anonymous requests an hour. */
const MIN_GAP_AFTER_FAILURE_MS = 60 * 60_000;
/** Enough to download the program on a slow connection. */
const UPDATE_TIMEOUT_MS = 10 * 60_000;

/** Keeps yt-dlp up to date in the background. Music never waits for an update, and a failed one is only logged. */
export class YtDlpUpdater {
  readonly #log: Log;
  /** No proxy is needed, since nothing that a member typed goes into an update. */
  readonly #runner = new ProcessRunner();
  #daily: NodeJS.Timeout | undefined;
  #isUpdating = false;
  #lastRequestedAt = Number.NEGATIVE_INFINITY;

  constructor(log: Log) {
    this.#log = log;
  }

  /** Updates now, and then once a day. */
  start(): this {
    this.#daily = setInterval(() => void this.#update(), UPDATE_INTERVAL_MS).unref();
    void this.#update();
    return this;
  }

  stop(): void {
    clearInterval(this.#daily);
    this.#runner.close();
  }

  /** Updates early, because a site seems to have changed. */
  requestUpdate(): void {
    if (this.#isUpdating || Date.now() - this.#lastRequestedAt < MIN_GAP_AFTER_FAILURE_MS) return;
    this.#lastRequestedAt = Date.now();
    void this.#update();
  }

  async #update(): Promise<void> {
    if (this.#isUpdating) return;
    this.#isUpdating = true;
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(), UPDATE_TIMEOUT_MS).unref();
    try {
      const { ok, stdout, stderr } = await this.#runner.run("yt-dlp", ["--ignore-config", "--update"], deadline.signal);
      if (!ok) throw new Error(lastLine(stderr));
      this.#log.info("Checked for a yt-dlp update", { result: lastLine(stdout) });
    } catch (error) {
      this.#log.warn("yt-dlp couldn't update itself; keeping the installed version", {
        cause: getErrorMessage(error),
      });
    } finally {
      clearTimeout(timer);
      this.#isUpdating = false;
    }
  }
}

function lastLine(output: string): string | undefined {
  return output.trim().split("\n").at(-1);
}
