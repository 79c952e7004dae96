import type { EventHandlers, GuildContext, GuildEvent } from "edgewise";
import type { Job } from "edgewise/jobs";
import { automodSettings } from "../settings.ts";
import { syncJob, syncNativeRules } from "./sync.ts";

export { findNativeFilter } from "./records.ts";
export { buildNativeStatus, describeNativeRules, inspectNativeRules, type NativeReport } from "./report.ts";
export { syncNativeRules };

export const nativeJobs: readonly Job[] = [syncJob];

/** A new staff role, or a new channel in an exempt category, must be exempt at once. Other changes can wait for cron. */
export const nativeEvents = {
  roleCreate: syncNativeRules,
  roleUpdate: syncNativeRules,
  channelCreate: syncIfExempt,
  channelUpdate: syncIfExempt,
} satisfies EventHandlers;

function syncIfExempt(ctx: GuildContext, { parent_id }: GuildEvent<"channelCreate">): void {
  if (parent_id && ctx.settings.get(automodSettings).exemptChannels.includes(parent_id)) syncNativeRules(ctx);
}
