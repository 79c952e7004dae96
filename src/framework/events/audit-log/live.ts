import type { AuditLogEntry } from "../../../platform/link/protocol.ts";
import type { GuildContext } from "../../context.ts";
import { tryOrLog } from "../../errors/failure.ts";
import { hour } from "../../text/duration.ts";
import type { Tracker } from "../tracker.ts";
import { auditLogJob } from "./job.ts";
import { auditLogPosition, claimEntries, settleTime } from "./position.ts";
import { followAuditLog } from "./subscription.ts";

// The gateway is the fast way to learn of an entry, and the REST API is the complete one. Both go through
// `claimEntries`, so features get each entry once.

/** Only a read shortens the list of entries that were seen, so a long burst doesn't wait for cron's. */
const entriesPerRead = 1_000;

/** Schedules a read whenever events may have been missed. */
export const auditLogTracker: Tracker = {
  inputs: ["catchUp"],
  outputs: ["auditLogEntry"],
  track(ctx, { at }, lastHeardAt) {
    // On first use, include a short gap that has just ended, but none of the server's history.
    followAuditLog(ctx, at - lastHeardAt < hour ? lastHeardAt : at);
    if (auditLogPosition.get(ctx)) void tryOrLog(ctx, auditLogJob.schedule(ctx, {}));
    return [];
  },
  updateExisting: () => {},
};

/** Returns the gateway's entries that are new. One that arrives late may have been read from the REST API already. */
export function claimLiveEntries(ctx: GuildContext, entries: readonly AuditLogEntry[]): AuditLogEntry[] {
  const claimed = claimEntries(ctx, entries);
  if (claimed.length === 0) return claimed;
  const seen = auditLogPosition.get(ctx)?.seen.length ?? 0;
  const hasPassedThreshold = seen % entriesPerRead < claimed.length;
  if (hasPassedThreshold && seen >= entriesPerRead) {
    void tryOrLog(ctx, auditLogJob.schedule(ctx, {}, new Date(Date.now() + settleTime)));
  }
  return claimed;
}
