import { type GuildContext, type JobContext, job, memoryValue } from "edgewise";
import { type Job, scheduleInBackground } from "edgewise/jobs";

export interface CoalescedJob {
  /** Gives the job its work. It is a separate step, so that the work can depend on code that requests runs. */
  define(run: (ctx: JobContext) => Promise<Date | undefined>): Job;
  /** Makes sure that a run starts within this many milliseconds. It costs nothing if one is already due by then. */
  runWithin(ctx: GuildContext, delay: number): void;
}

/** A job that works through whatever has piled up, so that thousands of requests need only a few runs. */
export function coalescedJob(name: string): CoalescedJob {
  const getTimer = memoryValue(() => ({ dueAt: Infinity }));
  return {
    define: (run) =>
      job({
        name,
        run(ctx) {
          getTimer(ctx).dueAt = Infinity;
          return run(ctx);
        },
      }),
    runWithin(ctx, delay) {
      const timer = getTimer(ctx);
      const dueAt = Date.now() + delay;
      if (timer.dueAt <= dueAt) return;
      timer.dueAt = dueAt;
      scheduleInBackground(ctx, (ctx) => ctx.bot.jobs.get(name)?.schedule(ctx, {}, new Date(dueAt)));
    },
  };
}
