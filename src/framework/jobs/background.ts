import type { GuildContext } from "../context.ts";
import { tryOrLog } from "../errors/failure.ts";

/**
 * Schedules a job without waiting for its timer. The request is stored in the guild object, in the same commit as the
 * writes around it, and is repeated until the timer confirms it. `schedule` must not await anything first.
 *
 * @example
 * scheduleInBackground(ctx, (ctx) => sendReceipt.schedule(ctx, { orderId }));
 */
export function scheduleInBackground(
  ctx: GuildContext,
  schedule: (ctx: GuildContext) => Promise<void> | undefined,
): void {
  const scheduling = schedule({ ...ctx, timers: ctx.durableTimers });
  if (scheduling) void tryOrLog(ctx, scheduling);
}
