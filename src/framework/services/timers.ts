export interface TimerAddress {
  readonly guildId: string;
  readonly job: string;
  readonly key: string;
}

export interface ScheduledJob extends TimerAddress {
  /** As JSON. */
  readonly payload: string;
  readonly dueAt: number;
}

export interface Timers {
  /** Replaces whatever the address held. */
  arm(order: ScheduledJob): Promise<void>;
  /** Arms it unless it is already set to run no later. */
  ensure(order: ScheduledJob): Promise<void>;
  cancel(address: TimerAddress): Promise<void>;
}
