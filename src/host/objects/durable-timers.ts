import type { GuildContext } from "../../framework/context.ts";
import { tryOrLog } from "../../framework/errors/failure.ts";
import type { ScheduledJob, TimerAddress, Timers } from "../../framework/services/timers.ts";
import { localMap } from "../../framework/storage/local.ts";
import { getTimerName } from "../timers.ts";
import type { Alarm } from "./alarm.ts";

/** If the object crashes before a timer has confirmed a job, an alarm wakes it this much later. */
const recoveryMs = 30_000;

const unconfirmed = localMap<ScheduledJob>("unconfirmed-timers");

type Services = Pick<GuildContext, "storage" | "timers" | "log" | "t">;

/**
 * Timers for event handlers and `scheduleInBackground`, where nobody can be told that scheduling failed. Each job is
 * stored in the same commit as the writes around it, and is kept until its timer has confirmed it.
 */
export class DurableTimers implements Timers {
  readonly #ctx: Services;
  readonly #alarm: Alarm;

  constructor(ctx: Services, alarm: Alarm) {
    this.#ctx = ctx;
    this.#alarm = alarm;
  }

  arm(scheduled: ScheduledJob): Promise<void> {
    return this.#send(scheduled, "arm");
  }

  ensure(scheduled: ScheduledJob): Promise<void> {
    return this.#send(scheduled, "ensure");
  }

  cancel(address: TimerAddress): Promise<void> {
    unconfirmed.delete(this.#ctx, getTimerName(address));
    return this.#ctx.timers.cancel(address);
  }

  /** Sends the unconfirmed jobs again. It uses `ensure`, since a timer may have been armed again in the meantime. */
  async resend(): Promise<void> {
    await Promise.all(
      unconfirmed.entries(this.#ctx).map(([, scheduled]) => tryOrLog(this.#ctx, this.ensure(scheduled))),
    );
  }

  async #send(scheduled: ScheduledJob, how: "arm" | "ensure"): Promise<void> {
    const name = getTimerName(scheduled);
    unconfirmed.set(this.#ctx, name, scheduled);
    this.#alarm.ringBy(Date.now() + recoveryMs);
    await this.#ctx.timers[how](scheduled);
    if (unconfirmed.get(this.#ctx, name)?.dueAt === scheduled.dueAt) unconfirmed.delete(this.#ctx, name);
  }
}
