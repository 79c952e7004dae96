import { command, type Feature, minute, personalData, postingPermissions, tryOrLog } from "../../framework/index.ts";
import { getToday } from "../config/index.ts";
import { activityRecord } from "./activity.ts";
import { listDatesUpTo } from "./days.ts";
import { catchUp, countMessage, countVoice, endStay, stays } from "./events.ts";
import { planNextPost, postSummary, summaryStatus } from "./jobs.ts";
import { featureId, weeklySettings } from "./settings.ts";
import { prune } from "./store.ts";
import { buildSummary } from "./views.ts";

export { getDailyActivity } from "./activity.ts";

const weeklyCommand = command({
  name: "weekly",
  description: "Show who talked and wrote most in the last seven days",
  cooldown: { name: "weekly", per: "user", uses: 5, window: minute },
  tool: { readOnly: true },
  run: (ctx) => buildSummary(ctx, ctx.t("The last seven days"), listDatesUpTo(getToday(ctx), 7)),
});

export const weekly: Feature = {
  id: featureId,
  title: "Weekly summary",
  description: "The most active members by voice time and messages",
  isSetUp: ({ settings }) => settings.isSaved(weeklySettings),
  botPermissions: postingPermissions,
  commands: [weeklyCommand],
  settings: [weeklySettings],
  jobs: [postSummary, prune],
  events: { messageCreate: countMessage, voiceStateUpdate: countVoice, catchUp },
  memberData: { records: { days: activityRecord, inVoiceSince: personalData.inStorage(stays) } },
  settingsChanged(ctx) {
    const due = planNextPost(ctx);
    // While it is off, no leave would be heard.
    const ending = ctx.settings.isOn(featureId) ? [] : stays.entries(ctx);
    const pending = ending.flatMap(([userId]) => endStay(ctx, userId, Date.now()));
    void tryOrLog(ctx, Promise.all([...pending, due && postSummary.schedule(ctx, {}, due)]));
  },
  status: summaryStatus,
};
