// The contract between the sandbox, which runs in Node, and its wrapper around the Worker, which runs in workerd.

export interface ObjectAddress {
  className: string;
  name: string;
}

export interface Alarm extends ObjectAddress {
  /** On the sandbox's clock. */
  dueAt: number;
}

/** From the real time `at` onwards, the sandbox's clock is `offset` milliseconds ahead of the real one. */
export interface Jump {
  at: number;
  offset: number;
}

/** What the wrapper is given each time workerd starts. */
export interface WrapperState {
  /** The secret path under which the wrapper serves `Control`. Every other request goes to the Worker. */
  controlPath: string;
  /** The binding of each Durable Object class. */
  bindings: Record<string, string>;
  jumps: Jump[];
  retiredGuildIds: string[];
}

export interface WaitOptions {
  timeout: number;
  /** Pending `setTimeout` calls with a delay up to this long do not count as work. */
  ignoreTimeoutsUpTo?: number;
}

export interface Status {
  /** One line for each piece of unfinished work. Empty when the Worker is idle. */
  busy: string[];
  /** Rises whenever work starts. If two statuses have the same count, nothing started between them. */
  started: number;
  nextAlarm?: Alarm;
}

export interface Control {
  /** Lists the alarms that were set before workerd started. All other calls are refused until this one is made. */
  loadAlarms(alarms: Alarm[]): void;
  /** Fires alarms as they come due, for a short while. workerd would fire them late, since it goes by real time. */
  fireAlarmsFor(milliseconds: number): Promise<void>;
  /** While paused, the wrapper fires an alarm only when `step` asks for it. */
  pauseAlarms(isPaused: boolean): void;
  /** Moves the clock, then starts an alarm's handler without waiting for it. */
  step(step: { jump?: Jump; alarm?: Alarm }): void;
  /** Resolves as soon as the Worker is idle, or after the timeout. */
  waitUntilIdle(options: WaitOptions): Promise<Status>;
  /** Stops these servers' alarms permanently, gives running work a moment to finish, and from then on ignores it. */
  retireGuilds(guildIds: string[]): Promise<void>;
  /**
   * Returns to real time, and erases the objects that ran while the clock was ahead. Returns those objects, which
   * the caller must evict, or null if only a restart with empty storage can undo the jumps.
   */
  rewind(): Promise<ObjectAddress[] | null>;
}

/** The HTTP status with which the wrapper asks for `loadAlarms`. */
export const ALARMS_NOT_LOADED = 428;
