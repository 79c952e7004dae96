import type { GuildContext } from "../../framework/context.ts";
import { tryOrLog } from "../../framework/errors/failure.ts";
import type { ScheduledJob, TimerAddress, Timers } from "../../framework/services/timers.ts";
import { localMap } from "../../framework/storage/local.ts";
import { getTimerName } from "../timers.ts";
import type { Alarm } from "./alarm.ts";

/** If the object dies with an order still on its way, it is woken this much later. */
const recoveryMs = 30_000;

const unconfirmed = localMap<ScheduledJob>("unconfirmed-timers");

type Services = Pick<GuildContext, "storage" | "timers" | "log" | "t">;

/**
 * Timers for event handlers. An event is not delivered again and nobody can be told that it failed, so an order is
 * stored in the same commit as the mark that the event was seen, and stays until its timer has it.
 */
export class TimerOutbox implements Timers {
  readonly #ctx: Services;
  readonly #alarm: Alarm;

  constructor(ctx: Services, alarm: Alarm) {
    this.#ctx = ctx;
    this.#alarm = alarm;
  }

  arm(order: ScheduledJob): Promise<void> {
    return this.#send(order, "arm");
  }

  ensure(order: ScheduledJob): Promise<void> {
    return this.#send(order, "ensure");
  }

  cancel(address: TimerAddress): Promise<void> {
    unconfirmed.delete(this.#ctx, getTimerName(address));
    return this.#ctx.timers.cancel(address);
  }

  /** With `ensure`, since a timer may have had a newer order meanwhile. */
  async resend(): Promise<void> {
    await Promise.all(unconfirmed.entries(this.#ctx).map(([, order]) => tryOrLog(this.#ctx, this.ensure(order))));
  }

  async #send(order: ScheduledJob, how: "arm" | "ensure"): Promise<void> {
    const name = getTimerName(order);
    unconfirmed.set(this.#ctx, name, order);
    this.#alarm.ringBy(Date.now() + recoveryMs);
    await this.#ctx.timers[how](order);
    if (unconfirmed.get(this.#ctx, name)?.dueAt === order.dueAt) unconfirmed.delete(this.#ctx, name);
  }
}
