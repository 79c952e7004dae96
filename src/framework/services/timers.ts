export interface TimerAddress {
  readonly guildId: string;
  readonly job: string;
  readonly key: string;
}

export interface ScheduledJob extends TimerAddress {
  /** As JSON. */
  readonly payload: string;
  readonly dueAt: number;
  /** The same for all attempts of one run. The timer assigns one if it is missing. */
  readonly runId?: string;
  /** When the previous attempt crashed, if it did. The timer sets it. */
  readonly interruptedAt?: number;
}

export interface Timers {
  /** Replaces any run that is pending at the same address. */
  arm(scheduled: ScheduledJob): Promise<void>;
  /** Arms the timer, unless it is already set for that time or earlier. */
  ensure(scheduled: ScheduledJob): Promise<void>;
  cancel(address: TimerAddress): Promise<void>;
}
