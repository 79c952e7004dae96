import type { GuildContext } from "edgewise";
import { listRecentCases } from "../cases/local.ts";
import type { Case } from "../schema.ts";
import { escalationSettings } from "./settings.ts";
import { maxWarningAge } from "./steps.ts";

type HasSettings = Pick<GuildContext, "settings">;

/** An automod incident counts toward escalation like a warning, whatever its punishment was. */
export function countsAsWarning({ action, source }: Case): boolean {
  return action === "warn" || source === "automod";
}

/** Warnings from this time or earlier have expired. */
export function getExpiryCutoff({ settings }: HasSettings): number {
  return Date.now() - (settings.get(escalationSettings).warningLifetime ?? maxWarningAge);
}

/** Whether the case is a warning that no longer counts toward escalation because of its age. */
export function isExpiredWarning(ctx: HasSettings, { action, createdAt }: Case): boolean {
  return action === "warn" && createdAt.getTime() <= getExpiryCutoff(ctx);
}

/** Lists the user's cases that count toward escalation, oldest first. */
export function listActiveWarnings(ctx: GuildContext, userId: string): Case[] {
  return listRecentCases(ctx, { userId, since: new Date(getExpiryCutoff(ctx) + 1) }).filter(countsAsWarning);
}
