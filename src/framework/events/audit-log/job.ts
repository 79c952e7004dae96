import type { GuildContext } from "../../context.ts";
import { scheduleInBackground } from "../../jobs/background.ts";
import { type Job, job, staggerAcrossGuilds } from "../../jobs/job.ts";
import { followAuditLog } from "./subscription.ts";

/**
 * Reads the audit log on from the saved position. Cron starts it every hour, and a gap in the events starts it at once.
 * Every bot declares it at start-up, so its code is loaded on first use.
 */
export const auditLogJob: Job<object> = job({
  name: "audit-log.read",
  // The next hour's run starts from the same position, so giving up loses nothing.
  retry: { attempts: 8, alertAfter: false },
  async plan(ctx) {
    const { listServers } = await import("./reader.ts");
    return staggerAcrossGuilds(await listServers(ctx));
  },
  async run(ctx) {
    const { readMissedEntries } = await import("./reader.ts");
    return readMissedEntries(ctx);
  },
});

/** Like `followAuditLog`, but without a companion the regular reads start now instead of at cron's next run. */
export function readAuditLog(ctx: GuildContext): void {
  followAuditLog(ctx);
  scheduleInBackground(ctx, (ctx) => auditLogJob.schedule(ctx, {}));
}
