import type { Feature } from "edgewise";
import { leaderboardCommand, rankCommand, xpCommands } from "./commands.ts";
import { leaderboardPages } from "./components.ts";
import { events } from "./events.ts";
import { announceLevel, rewardQueue } from "./jobs.ts";
import { memberData } from "./member-data.ts";
import { curveSettings, featureId, levelSettings } from "./settings.ts";

/** Give members XP for chatting. Includes rank cards, a leaderboard and reward roles. */
export const levels: Feature = {
  id: featureId,
  title: "Levels",
  description: "Give members XP for chatting. Includes rank cards, a leaderboard and reward roles",
  isSetUp: ({ settings }) => settings.isSaved(levelSettings) || settings.isSaved(curveSettings),
  botPermissions: ["SendMessages", "AttachFiles", "ManageRoles", "SendMessagesInThreads"],
  commands: [rankCommand, leaderboardCommand, xpCommands],
  components: [leaderboardPages],
  settings: [levelSettings, curveSettings],
  jobs: [announceLevel, rewardQueue.job],
  events,
  memberData,
  status: (ctx) => (rewardQueue.size(ctx) > 0 ? [rewardQueue.status(ctx, ctx.t("Level rewards"))] : []),
};
