import {
  awaitAll,
  fetchMemberState,
  fetchRoleHierarchyForRun,
  type GuildContext,
  giveRole,
  isRestricted,
  isStaffRole,
  type RoleHierarchy,
  roleExists,
  serversWithSetting,
  takeRole,
  withRolesLock,
  withServerLocale,
  workQueue,
} from "../../framework/index.ts";
import { featureId, levelSettings } from "./settings.ts";
import { getProgress } from "./store.ts";

interface RoleChanges {
  readonly give: string[];
  readonly take: string[];
}

/** What would bring a member's roles into line with this level. */
function computeRewardChange(
  { settings }: GuildContext,
  standing: RoleHierarchy,
  level: number,
  roles: readonly string[],
): RoleChanges {
  const { rewards: saved, stackRewards } = settings.get(levelSettings);
  // A deleted role replaces nothing, so the reward before it stays.
  const rewards = saved.filter(({ roleId }) => roleExists(standing, roleId));
  const reached = rewards.filter((reward) => reward.level <= level);
  const highest = Math.max(...reached.map((reward) => reward.level));
  const due = new Set(reached.filter((reward) => stackRewards || reward.level === highest).map(({ roleId }) => roleId));
  // Staff must not lose a role that has become a staff role because their level is too low.
  const removable = new Set(rewards.map(({ roleId }) => roleId).filter((id) => !isStaffRole(standing, id)));
  return { give: [...due.difference(new Set(roles))], take: roles.filter((id) => removable.has(id) && !due.has(id)) };
}

export const rewardQueue = workQueue({
  name: "levels.reward",
  servers: (ctx) => serversWithSetting(ctx, levelSettings, "rewards"),
  callsPerKey: ({ settings }) => 2 + settings.get(levelSettings).rewards.length,
  work: (ctx, userId) => withRolesLock(ctx, userId, () => syncRewards(ctx, userId)),
});

export function queueRewards(ctx: GuildContext, userId: string): Promise<void> | undefined {
  return ctx.settings.get(levelSettings).rewards.length > 0 ? rewardQueue.add(ctx, [userId]) : undefined;
}

async function syncRewards(ctx: GuildContext, userId: string): Promise<void> {
  const member = ctx.settings.isOn(featureId) ? await fetchMemberState(ctx, userId) : undefined;
  if (!member || member.pending || (await isRestricted(ctx, member))) return;
  const { level } = getProgress(ctx, userId);
  const { give, take } = computeRewardChange(ctx, await fetchRoleHierarchyForRun(ctx), level, member.roles);
  const reason = withServerLocale(ctx).t("Level {level}", { level });
  // One role that fails holds up no other, and nothing is taken until what replaces it is there.
  await awaitAll(give.map((roleId) => giveRole(ctx, userId, roleId, reason)));
  await awaitAll(take.map((roleId) => takeRole(ctx, userId, roleId, reason)));
}
