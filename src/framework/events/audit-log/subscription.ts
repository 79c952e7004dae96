import type { AuditLogEvent } from "discord-api-types/v10";
import type { GuildContext, PlanContext } from "../../context.ts";
import type { Feature } from "../../feature.ts";
import { auditLogPosition, startPosition } from "./position.ts";

/** Narrows down what a feature's `auditLogEntry` handler is sent. */
export interface AuditLogSubscription {
  /** The actions that it wants now, by default all. While no feature wants any, the audit log isn't read. */
  actions?(ctx: GuildContext): readonly AuditLogEvent[];
  /** For cron: the servers where reading should start even if no event or `followAuditLog` has started it. */
  servers?(ctx: PlanContext): Promise<string[]>;
}

/** Whether the feature wants entries of this action, or of any action if none is given. */
export function wantsAuditLog(ctx: GuildContext, feature: Feature, action?: number): boolean {
  if (!feature.events?.auditLogEntry || !ctx.settings.isOn(feature)) return false;
  return feature.auditLog?.actions?.(ctx).some((wanted) => wanted === (action ?? wanted)) ?? true;
}

export function isAuditLogWanted(ctx: GuildContext, action?: number): boolean {
  return ctx.bot.features.some((feature) => wantsAuditLog(ctx, feature, action));
}

/**
 * Starts following the audit log from now on, unless that has started already. Cron then reads it regularly.
 * A companion's events start it too, so this is for servers without one: call it when they first use your feature.
 * If no feature wants entries, it stops instead, so that turning one back on doesn't replay the time between.
 */
export function followAuditLog(ctx: GuildContext, since: number = Date.now()): void {
  const isFollowing = auditLogPosition.get(ctx) !== undefined;
  if (isFollowing === isAuditLogWanted(ctx)) return;
  if (isFollowing) auditLogPosition.delete(ctx);
  else auditLogPosition.set(ctx, startPosition(since));
}
