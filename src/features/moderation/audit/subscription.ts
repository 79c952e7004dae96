import type { GuildContext } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import type { AuditLogSubscription } from "edgewise/members";
import { moderationSettings } from "../settings.ts";
import { recordedActions } from "./draft.ts";

export function recordsOutsideActions({ settings }: Pick<GuildContext, "settings">): boolean {
  return settings.get(moderationSettings).recordOutsideActions;
}

export const auditLog: AuditLogSubscription = {
  actions: (ctx) => (recordsOutsideActions(ctx) ? recordedActions : []),
  servers: (ctx) => serversWithSetting(ctx, moderationSettings, "logChannel"),
};
