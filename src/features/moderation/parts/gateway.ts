import { type Feature, followAuditLog, type GuildContext, isInServer } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import { recordedActions } from "../audit/draft.ts";
import { summarizeUnposted } from "../audit/log.ts";
import { autoModTimeouts } from "../audit/record.ts";
import { moderationSettings } from "../settings.ts";

function recordsOutsideActions({ settings }: Pick<GuildContext, "settings">): boolean {
  return settings.get(moderationSettings).recordOutsideActions;
}

export const gatewayPart: Partial<Feature> = {
  optionalPermissions: [
    {
      permission: "ViewAuditLog",
      purpose: "Recording actions taken in Discord or by other bots as cases",
      isWanted: recordsOutsideActions,
    },
  ],
  auditLog: {
    actions: (ctx) => (recordsOutsideActions(ctx) ? recordedActions : []),
    servers: (ctx) => serversWithSetting(ctx, moderationSettings, "logChannel"),
  },
  jobs: [autoModTimeouts.job, summarizeUnposted],
  // Without a companion, the record starts when a server first sets up moderation or uses one of its commands.
  settingsChanged(ctx) {
    if (ctx.settings.isSaved(moderationSettings)) followAuditLog(ctx);
  },
  hooks: {
    before(ctx, name) {
      if (isInServer(ctx) && ctx.bot.commands.get(name)?.feature.id === "moderation") followAuditLog(ctx);
    },
  },
};
