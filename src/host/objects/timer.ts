import { DurableObject } from "cloudflare:workers";
import type { JobOutcome } from "../../framework/jobs/job.ts";
import type { Bot } from "../../framework/services/bot.ts";
import type { ScheduledJob } from "../../framework/services/timers.ts";
import type { Logger } from "../../platform/log.ts";
import { getLogger } from "../app-context.ts";
import type { Env } from "../env.ts";
import { getStub } from "../stubs.ts";
import { advanceTimer, type TimerState } from "./timer-state.ts";

interface StoredTimer extends TimerState {
  /** Changes with every write, so that an attempt can tell whether the timer was armed again while it ran. */
  readonly revision: string;
}

/** The timer of one job key. It calls the guild object when the job is due, retries as told, then deletes itself. */
export abstract class TimerObject extends DurableObject<Env> {
  protected abstract readonly bot: Bot;

  async arm(order: ScheduledJob): Promise<void> {
    await this.#store({ order: { ...order, runId: order.runId ?? crypto.randomUUID() }, failures: 0 });
  }

  /** For cron, whose view may be stale: it neither delays an earlier run nor resets a back-off. */
  async ensure(order: ScheduledJob): Promise<void> {
    const armed = this.#armed();
    if (armed && (armed.failures > 0 || armed.order.dueAt <= order.dueAt)) {
      // Setting the alarm again revives one that the platform gave up on.
      await this.ctx.storage.setAlarm(Math.max(armed.order.dueAt, Date.now()));
    } else {
      // A run that is only moved forward keeps its steps.
      await this.arm(armed?.order.payload === order.payload ? { ...order, runId: armed.order.runId } : order);
    }
  }

  async cancel(): Promise<void> {
    await this.ctx.storage.deleteAll();
  }

  override async alarm(): Promise<void> {
    const armed = this.#armed();
    if (!armed) return;
    const { revision, failures } = armed;
    // Timers that an earlier release armed have no run ID.
    const order = { ...armed.order, runId: armed.order.runId ?? revision };
    const attempt = failures + 1;
    const outcome = await this.#run(order, attempt);
    if (this.#armed()?.revision !== revision) return;

    const next = advanceTimer({ order, failures }, outcome);
    if (next) return this.#store(next);
    if (outcome?.failed !== false) this.#log(order).error("Job given up", { attempt });
    await this.cancel();
  }

  /** Returns nothing if the guild object crashed. It never throws, since the platform retries an alarm only six times. */
  async #run(order: ScheduledJob, attempt: number): Promise<JobOutcome | undefined> {
    try {
      return await getStub(this.env, "GUILD", order.guildId).runJob(order, attempt);
    } catch (error) {
      this.#log(order).warn("The guild object did not run the job", { attempt, error });
      return undefined;
    }
  }

  #armed(): StoredTimer | undefined {
    return this.ctx.storage.kv.get<StoredTimer>("armed");
  }

  async #store({ order, failures }: TimerState): Promise<void> {
    this.ctx.storage.kv.put<StoredTimer>("armed", { order, failures, revision: crypto.randomUUID() });
    await this.ctx.storage.setAlarm(Math.max(order.dueAt, Date.now()));
  }

  #log({ guildId, job, key }: ScheduledJob): Logger {
    return getLogger(this.bot, this.env).with({ guildId, job, key });
  }
}
