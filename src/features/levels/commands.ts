import { type Cooldown, command, group, type Member, mention, minute, option, tryOrLog, UserError } from "edgewise";
import { findMissingPermissions, refreshRoleHierarchy } from "edgewise/members";
import { leaderboardPages } from "./components.ts";
import { computeProgress, pointsPerXp } from "./curve.ts";
import { queueRewards } from "./jobs.ts";
import { assertCanGrantRewards } from "./reward-field.ts";
import { curveSettings, levelSettings } from "./settings.ts";
import { archivedPoints, findRank, getProgress, points, restorePoints } from "./store.ts";
import { renderRankCard } from "./views.ts";

const viewCooldown: Cooldown = { name: "levels", per: "user", uses: 10, window: minute };

export const rankCommand = command({
  name: "rank",
  description: "Show your level and rank, or another member's",
  synonyms: ["level", "lvl"],
  cooldown: viewCooldown,
  tool: { readOnly: true },
  options: { user: option.member("The member to check (default: you)").optional() },
  async run(ctx, { user = ctx.user }) {
    assertHuman(user);
    if (restorePoints(ctx, user.id)) await queueRewards(ctx, user.id);
    const progress = getProgress(ctx, user.id);
    const rank = findRank(ctx, points.get(ctx, user.id));
    const values = { ...progress, user: mention.user(user.id) };
    const content = rank
      ? ctx.t("{user} is level {level} with {xp} XP, and is ranked #{rank}.", { ...values, rank })
      : ctx.t("{user} doesn't have any XP yet. Members earn XP by chatting.", values);
    if (findMissingPermissions(ctx.botPermissions, ["AttachFiles"]).length > 0) return content;
    const { xpPerLevel } = ctx.settings.get(curveSettings);
    return { content, files: await renderRankCard(ctx, user, { ...progress, rank, xpPerLevel }) };
  },
});

export const leaderboardCommand = command({
  name: "leaderboard",
  description: "Show the members with the most XP",
  synonyms: ["lb", "top", "levels"],
  cooldown: viewCooldown,
  tool: { readOnly: true },
  run: (ctx) => leaderboardPages.open(ctx, {}),
});

const setXp = command({
  name: "set",
  description: "Set a member's total XP",
  synonyms: ["setxp", "givexp", "give-xp"],
  private: true,
  tool: { confirm: true },
  options: {
    user: option.member("The member whose XP you want to set"),
    xp: option.integer("Their new XP total", { min: 0, max: 1_000_000_000 }),
  },
  async run(ctx, { user, xp }) {
    assertHuman(user);
    const { level } = computeProgress(ctx.settings.get(curveSettings), xp * pointsPerXp);
    const { rewards } = ctx.settings.get(levelSettings);
    if (rewards.length > 0) assertCanGrantRewards(await refreshRoleHierarchy(ctx), rewards, ctx.user);
    const previous = Math.floor((points.get(ctx, user.id) + archivedPoints.get(ctx, user.id)) / pointsPerXp);
    archivedPoints.set(ctx, user.id, 0);
    points.set(ctx, user.id, xp * pointsPerXp);
    await Promise.all([queueRewards(ctx, user.id), tryOrLog(ctx, ctx.counters.flush())]);
    const values = { user: mention.user(user.id), xp, level, previous };
    return ctx.t("{user} now has {xp} XP (level {level}). They previously had {previous}.", values);
  },
});

export const xpCommands = group({
  name: "xp",
  description: "Manage members' XP",
  permissions: ["ManageGuild"],
  commands: [setXp],
});

function assertHuman({ bot }: Member): void {
  if (bot) throw new UserError("Bots don't earn XP.");
}
