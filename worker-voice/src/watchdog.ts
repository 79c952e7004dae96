/** Six probes a minute fit in what Discord's send limit leaves beside the commands and regular heartbeats. */
const QUIET_MS = 10_000;
const ANSWER_MS = 2_000;

export interface WatchdogOptions {
  /** Sends something that Discord will answer. */
  probe(): void;
  onChange(): void;
}

/**
 * Notices within 12 seconds that a gateway connection has gone silent. Regular heartbeats take up to 83 seconds, which
 * is too long for the Worker to keep trusting its cached roles.
 */
export class Watchdog {
  isStalled = false;
  readonly #options: WatchdogOptions;
  readonly #quiet = setTimeout(() => this.#probe(), QUIET_MS);
  #deadline: NodeJS.Timeout | undefined;

  constructor(options: WatchdogOptions) {
    this.#options = options;
  }

  /** Call it whenever Discord sends something. */
  feed(): void {
    this.#quiet.refresh();
    clearTimeout(this.#deadline);
    this.#setStalled(false);
  }

  stop(): void {
    clearTimeout(this.#quiet);
    clearTimeout(this.#deadline);
  }

  #probe(): void {
    this.#deadline = setTimeout(() => this.#setStalled(true), ANSWER_MS);
    this.#options.probe();
  }

  #setStalled(isStalled: boolean): void {
    if (isStalled === this.isStalled) return;
    this.isStalled = isStalled;
    this.#options.onChange();
  }
}
