import type { Feature } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import { readAuditLog } from "edgewise/members";
import { antiNukeCommand } from "./commands.ts";
import { components } from "./components.ts";
import { respondJob, returnedRolesJob } from "./jobs.ts";
import { antiNukeSettings, featureId, limitSettings } from "./settings.ts";
import { activeSince, memberData, suspensions } from "./store.ts";
import { listWatchedActions, watchCase, watchEntry } from "./watch.ts";

/** Watches the audit log for one person or bot deleting or banning in bulk. Only the server's owner can change it. */
export const antiNuke: Feature = {
  id: featureId,
  title: "Anti-nuke",
  description: "Alert the server owner when someone deletes or bans in bulk, and remove their roles",
  requires: ["moderation", "raids"],
  isSetUp: ({ settings }) => settings.get(antiNukeSettings).mode !== "off",
  botPermissions: ["ViewAuditLog"],
  optionalPermissions: [
    {
      permission: "ManageRoles",
      purpose: "Removing the roles of someone who deletes or bans in bulk",
      isWanted: ({ settings }) => settings.get(antiNukeSettings).mode === "remove",
    },
  ],
  commands: [antiNukeCommand],
  components,
  settings: [antiNukeSettings, limitSettings],
  jobs: [respondJob, returnedRolesJob],
  events: { auditLogEntry: watchEntry },
  auditLog: { actions: listWatchedActions, servers: (ctx) => serversWithSetting(ctx, antiNukeSettings, "mode") },
  caseRecorded: watchCase,
  memberData,
  settingsChanged(ctx) {
    if (!ctx.settings.isOn(featureId)) return activeSince.delete(ctx);
    if (activeSince.get(ctx) !== undefined) return;
    activeSince.set(ctx, Date.now());
    readAuditLog(ctx);
  },
  status(ctx) {
    const count = suspensions.entries(ctx).length;
    const value = ctx.t("{count} waiting for the server owner to review with `/antinuke`", { count });
    return count > 0 ? [{ label: ctx.t("Anti-nuke"), value }] : [];
  },
};
