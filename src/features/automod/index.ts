import { type Feature, type Permission, postingPermissions } from "edgewise";
import type { OptionalPermission } from "edgewise/status";
import { automodCommand } from "./commands.ts";
import { dashboard } from "./dashboard/index.ts";
import { deletionJob } from "./deletion.ts";
import { events, refreshExemptions } from "./events.ts";
import { confirmFalsePositive, falsePositiveButton } from "./incidents/false-positive.ts";
import { queueJobs } from "./incidents/queue.ts";
import { reportJob } from "./incidents/report.ts";
import { memberData } from "./member-data.ts";
import { buildNativeStatus, nativeJobs } from "./native/index.ts";
import { inviteChecks } from "./pending-invites.ts";
import { replayComponents, withReplayButton } from "./replay/commands.ts";
import { automodSettings, sections } from "./settings.ts";
import { listNeededPermissions, listStatusLines } from "./status.ts";

function whenNeeded(permission: Permission): Pick<OptionalPermission, "permission" | "isWanted"> {
  return { permission, isWanted: (ctx) => listNeededPermissions(ctx).includes(permission) };
}

/** Filters that delete spam and unwanted messages, and punish whoever sent them. */
export const automod: Feature = {
  id: "automod",
  title: "Automod",
  description: "Delete spam, scams and unwanted words automatically",
  requires: ["moderation", "recent-messages"],
  isSetUp: ({ settings }) => settings.get(automodSettings).preset !== "off",
  botPermissions: [...postingPermissions, "ManageMessages", "ModerateMembers"],
  optionalPermissions: [
    { permission: "ManageGuild", purpose: "Having Discord block unwanted messages before they're posted" },
    { permission: "ManageThreads", purpose: "Deleting spam posts in forums" },
    { ...whenNeeded("ManageNicknames"), purpose: "Replacing inappropriate names" },
    { ...whenNeeded("KickMembers"), purpose: "Kicking members with automod" },
    { ...whenNeeded("BanMembers"), purpose: "Banning members with automod" },
  ],
  commands: [automodCommand],
  components: [falsePositiveButton, confirmFalsePositive, ...replayComponents],
  settings: withReplayButton(sections),
  dashboard,
  jobs: [deletionJob, reportJob, inviteChecks.job, ...queueJobs, ...nativeJobs],
  events,
  settingsChanged: refreshExemptions,
  memberData,
  status: async (ctx) => [...listStatusLines(ctx), ...(await buildNativeStatus(ctx))],
};
