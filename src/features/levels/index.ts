import {
  type Feature,
  type GuildContext,
  type GuildEvent,
  type MemberRecord,
  personalData,
} from "../../framework/index.ts";
import { leaderboardCommand, leaderboardPages, rankCommand, xpCommands } from "./commands.ts";
import { pointsPerXp } from "./curve.ts";
import { announceLevel, handleMessage, lastEarnedAt } from "./events.ts";
import { queueRewards, rewardQueue } from "./jobs.ts";
import { curveSettings, featureId, levelSettings } from "./settings.ts";
import { archivedPoints, archivePoints, points, restorePoints } from "./store.ts";

const xp: MemberRecord = {
  read: (ctx, userId) => (points.get(ctx, userId) + archivedPoints.get(ctx, userId)) / pointsPerXp || undefined,
  erase(ctx, userId) {
    if (!xp.read?.(ctx, userId)) return undefined;
    for (const totals of [points, archivedPoints]) totals.set(ctx, userId, 0);
    return queueRewards(ctx, userId);
  },
};

export const levels: Feature = {
  id: featureId,
  title: "Levels",
  description: "XP for chatting, with rank cards, a leaderboard and reward roles",
  isSetUp: ({ settings }) => settings.isSaved(levelSettings) || settings.isSaved(curveSettings),
  botPermissions: ["SendMessages", "AttachFiles", "ManageRoles", "SendMessagesInThreads"],
  commands: [rankCommand, leaderboardCommand, xpCommands],
  components: [leaderboardPages],
  settings: [levelSettings, curveSettings],
  jobs: [announceLevel, rewardQueue.job],
  events: {
    messageCreate: handleMessage,
    memberAdd: welcomeBack,
    memberUpdate: welcomeBack,
    memberRemove(ctx, { user }) {
      archivePoints(ctx, user.id);
      lastEarnedAt.delete(ctx, user.id);
    },
  },
  memberData: {
    records: { xp, lastEarnedAt: personalData.inStorage(lastEarnedAt) },
    warning: ({ t, settings }) =>
      settings.get(levelSettings).rewards.length > 0 ? t("You will lose the roles that your level earned.") : undefined,
  },
  status: (ctx) => (rewardQueue.size(ctx) > 0 ? [rewardQueue.status(ctx, ctx.t("Level rewards"))] : []),
};

function welcomeBack(ctx: GuildContext, { user, member }: GuildEvent<"memberUpdate">): Promise<void> | undefined {
  return !member.pending && restorePoints(ctx, user.id) ? queueRewards(ctx, user.id) : undefined;
}
