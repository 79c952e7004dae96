import { command, type Feature, minute, personalData, postingPermissions, tryOrLog } from "../../framework/index.ts";
import { getToday } from "../config/index.ts";
import { activityRecord } from "./activity.ts";
import { catchUp, countMessage, countVoice, endStay, stays } from "./count.ts";
import { datesUpTo } from "./days.ts";
import { dueTime, postSummary, summaryStatus } from "./post.ts";
import { featureId, weeklySettings } from "./settings.ts";
import { summaryOf } from "./summary.ts";
import { prune } from "./tally.ts";

export { dailyActivity } from "./activity.ts";

const weeklyCommand = command({
  name: "weekly",
  description: "Show who talked and wrote most in the last seven days",
  cooldown: { name: "weekly", per: "user", uses: 5, window: minute },
  tool: { readOnly: true },
  run: (ctx) => summaryOf(ctx, ctx.t("The last seven days"), datesUpTo(getToday(ctx), 7)),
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
    const due = dueTime(ctx);
    // While it is off, no leave would be heard.
    const ending = ctx.settings.isOn(featureId) ? [] : stays.entries(ctx);
    const pending = ending.flatMap(([userId]) => endStay(ctx, userId, Date.now()));
    void tryOrLog(ctx, Promise.all([...pending, due && postSummary.schedule(ctx, {}, due)]));
  },
  status: summaryStatus,
};
