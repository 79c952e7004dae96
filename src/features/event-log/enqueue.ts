import type { GuildContext } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import { forgetDeleteCounts } from "./attribution.ts";
import { findDestination } from "./destinations.ts";
import { postEvents, quietTime } from "./job.ts";
import { isIgnored } from "./members.ts";
import { countEvents, type LogEvent, maxQueueLength, pushEvent } from "./queue.ts";

/** Queues an event, if it is wanted. It makes no call, so a raid can't hold up the features that are fighting it. */
export function enqueue(ctx: GuildContext, event: LogEvent): void {
  if (!findDestination(ctx, event.kind) || isAboutIgnoredUser(ctx, event)) return;
  const waiting = countEvents(ctx);
  if (waiting >= maxQueueLength) forgetDeleteCounts(ctx);
  if (waiting > maxQueueLength) return;
  pushEvent(ctx, waiting < maxQueueLength ? event : { kind: "gap", reason: "overflow", since: event.at, at: event.at });
  // The job keeps running for as long as anything is waiting.
  if (waiting === 0) scheduleInBackground(ctx, (ctx) => postEvents.schedule(ctx, {}, new Date(Date.now() + quietTime)));
}

function isAboutIgnoredUser(ctx: GuildContext, event: LogEvent): boolean {
  if (!("subject" in event)) return false;
  // Being given an ignored role is still logged, since that is often a staff role.
  const roles = event.subject.roles?.filter((id) => event.kind !== "memberRoles" || !event.added.includes(id));
  return isIgnored(ctx, { ...event.subject, roles });
}
