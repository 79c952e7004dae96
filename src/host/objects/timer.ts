import { DurableObject } from "cloudflare:workers";
import type { JobOutcome } from "../../framework/jobs/job.ts";
import type { ScheduledJob } from "../../framework/services/timers.ts";
import { createLogger, type Logger } from "../../platform/log.ts";
import { configure } from "../app-context.ts";
import type { Env } from "../env.ts";
import { stubFor } from "../stubs.ts";

const firstRetryMs = 1_000;
const longestRetryMs = 60 * 60_000;
/** About a day of retries. After that, cron arms the job anew if Postgres still calls for it. */
const maxAttempts = 36;

interface Armed {
  readonly order: ScheduledJob;
  readonly failures: number;
  /** Tells a run that is ending whether the timer was armed again meanwhile. */
  readonly revision: string;
}

/** One job: calls its guild at the due time, retries with back-off, then deletes itself. */
export class Timer extends DurableObject<Env> {
  async arm(order: ScheduledJob): Promise<void> {
    await this.#store(order, 0);
  }

  /** For cron, whose view may be stale: it neither delays an earlier order nor resets a back-off. */
  async ensure(order: ScheduledJob): Promise<void> {
    const armed = this.#armed();
    if (armed && (armed.failures > 0 || armed.order.dueAt <= order.dueAt)) {
      // Setting the alarm again revives one that the platform gave up on.
      await this.ctx.storage.setAlarm(Math.max(armed.order.dueAt, Date.now()));
    } else {
      await this.arm(order);
    }
  }

  async cancel(): Promise<void> {
    await this.ctx.storage.deleteAll();
  }

  override async alarm(): Promise<void> {
    const armed = this.#armed();
    if (!armed) return;
    const { order, revision } = armed;
    const attempt = armed.failures + 1;
    const outcome = await this.#run(order, attempt);
    if (this.#armed()?.revision !== revision) return;

    if (outcome.failed && attempt < maxAttempts) {
      const delay = Math.min(firstRetryMs * 2 ** armed.failures, longestRetryMs);
      await this.#store({ ...order, dueAt: Date.now() + delay }, attempt);
    } else if (outcome.failed) {
      this.#log(order).error("Job given up", { attempt });
      await this.cancel();
    } else if (outcome.nextDueAt === undefined) {
      await this.cancel();
    } else {
      await this.arm({ ...order, dueAt: outcome.nextDueAt });
    }
  }

  /** Never throws: the platform retries a failed alarm only six times. */
  async #run(order: ScheduledJob, attempt: number): Promise<JobOutcome> {
    try {
      return await stubFor(this.env, "GUILD", order.guildId).runJob(order, attempt);
    } catch (error) {
      this.#log(order).warn("The guild object did not run the job", { attempt, error });
      return { failed: true };
    }
  }

  #armed(): Armed | undefined {
    return this.ctx.storage.kv.get<Armed>("armed");
  }

  async #store(order: ScheduledJob, failures: number): Promise<void> {
    this.ctx.storage.kv.put<Armed>("armed", { order, failures, revision: crypto.randomUUID() });
    await this.ctx.storage.setAlarm(Math.max(order.dueAt, Date.now()));
  }

  #log({ guildId, job, key }: ScheduledJob): Logger {
    try {
      return configure(this.env).log.with({ guildId, job, key });
    } catch {
      // Broken variables are one reason for a job to fail, and must not cost it its retries.
      return createLogger("warn").with({ guildId, job, key });
    }
  }
}
