import {
  type Cooldown,
  command,
  fetchRoleHierarchy,
  findMissingPermissions,
  group,
  type Member,
  mention,
  minute,
  option,
  tryOrLog,
  UserError,
} from "../../framework/index.ts";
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
  description: "Show your level and rank, or someone else's",
  cooldown: viewCooldown,
  tool: { readOnly: true },
  options: { user: option.member("Someone else").optional() },
  async run(ctx, { user = ctx.user }) {
    assertHuman(user);
    if (restorePoints(ctx, user.id)) await queueRewards(ctx, user.id);
    const progress = getProgress(ctx, user.id);
    const rank = findRank(ctx, points.get(ctx, user.id));
    const values = { ...progress, user: mention.user(user.id) };
    const content = rank
      ? ctx.t("{user} is level {level} with {xp} XP, and ranks #{rank}.", { ...values, rank })
      : ctx.t("{user} has no XP yet. Writing in the server earns it.", values);
    if (findMissingPermissions(ctx.botPermissions, ["AttachFiles"]).length > 0) return content;
    const { xpPerLevel } = ctx.settings.get(curveSettings);
    return { content, files: await renderRankCard(ctx, user, { ...progress, rank, xpPerLevel }) };
  },
});

export const leaderboardCommand = command({
  name: "leaderboard",
  description: "Show who has the most XP",
  cooldown: viewCooldown,
  tool: { readOnly: true },
  run: (ctx) => leaderboardPages.open(ctx, {}),
});

const setXp = command({
  name: "set",
  description: "Set a member's total XP",
  private: true,
  tool: { confirm: true },
  options: { user: option.member("Whose"), xp: option.integer("Their new total", { min: 0, max: 1_000_000_000 }) },
  async run(ctx, { user, xp }) {
    assertHuman(user);
    const { level } = computeProgress(ctx.settings.get(curveSettings), xp * pointsPerXp);
    const { rewards } = ctx.settings.get(levelSettings);
    if (rewards.length > 0) assertCanGrantRewards(await fetchRoleHierarchy(ctx), rewards, ctx.user);
    const previous = Math.floor((points.get(ctx, user.id) + archivedPoints.get(ctx, user.id)) / pointsPerXp);
    archivedPoints.set(ctx, user.id, 0);
    points.set(ctx, user.id, xp * pointsPerXp);
    await Promise.all([queueRewards(ctx, user.id), tryOrLog(ctx, ctx.counters.flush())]);
    const values = { user: mention.user(user.id), xp, level, previous };
    return ctx.t("{user} now has {xp} XP, which is level {level}. They had {previous}.", values);
  },
});

export const xpCommands = group({
  name: "xp",
  description: "Change members' XP",
  permissions: ["ManageGuild"],
  commands: [setXp],
});

function assertHuman({ bot }: Member): void {
  if (bot) throw new UserError("Bots earn no XP.");
}
