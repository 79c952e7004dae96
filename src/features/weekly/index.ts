import { type Feature, postingPermissions } from "edgewise";
import { activityRecord } from "./activity.ts";
import { weeklyCommand } from "./commands.ts";
import { dashboard } from "./dashboard/index.ts";
import { applySettings, weeklyEvents } from "./events.ts";
import { postSummary, summaryStatus } from "./jobs.ts";
import { featureId, weeklySettings } from "./settings.ts";
import { prune } from "./store.ts";
import { migrateMemberState } from "./upgrade.ts";
import { runningTimeRecord } from "./voice-time.ts";

/** Post a weekly ranking of the most active members in chat and voice. */
export const weekly: Feature = {
  id: featureId,
  title: "Weekly summary",
  description: "Post a weekly ranking of the most active members in chat and voice",
  isSetUp: ({ settings }) => settings.isSaved(weeklySettings),
  botPermissions: postingPermissions,
  commands: [weeklyCommand],
  settings: [weeklySettings],
  jobs: [postSummary, prune],
  events: weeklyEvents,
  dashboard,
  memberData: { records: { days: activityRecord, inVoiceSince: runningTimeRecord } },
  migrateMemberState,
  settingsChanged: applySettings,
  status: summaryStatus,
};
