import { changeRoles, type GuildContext, type Member, type PlanContext, workQueue } from "edgewise";
import { serversWithSetting } from "edgewise/jobs";
import { getJoinTime, memberSweep, postponeIfOnHold, type RoleChange } from "edgewise/members";
import { hasOutgrown } from "../auto-role/index.ts";
import { featureId, getJoinRoles, joinRoleSettings } from "./settings.ts";
import { isOwedRoles, partlyGiven, servedAt, updateActiveSince } from "./store.ts";

const servers = (ctx: PlanContext): Promise<string[]> => serversWithSetting(ctx, joinRoleSettings, "roles");

export const newcomerQueue = workQueue({
  name: "join-roles.give",
  servers,
  async work(ctx, userId) {
    // The first members of a raid are queued before it is detected.
    if (postponeIfOnHold(ctx, featureId, userId)) return;
    if (updateActiveSince(ctx)) await giveJoinRoles(ctx, userId);
    partlyGiven.delete(ctx, userId);
  },
});

/** Finds members whose join, or passing of screening, the companion missed. */
export const catchUpSweep = memberSweep({
  name: "join-roles.catch-up",
  servers,
  queue: newcomerQueue,
  testFor: (ctx) =>
    updateActiveSince(ctx) ? (user) => isOwedRoles(ctx, user) && !postponeIfOnHold(ctx, featureId, user.id) : undefined,
});

async function giveJoinRoles(ctx: GuildContext, userId: string): Promise<void> {
  const checkedAt = Date.now();
  let progress: { joinedAt: number; roles: string[] } | undefined;

  function chooseRoles(user: Member): RoleChange | undefined {
    if (!isOwedRoles(ctx, user)) return undefined;
    const joinedAt = getJoinTime(user) ?? 0;
    const earlier = partlyGiven.get(ctx, userId);
    const roles = [...new Set([...user.member.roles, ...(earlier?.joinedAt === joinedAt ? earlier.roles : [])])];
    progress = { joinedAt, roles };
    return { add: getJoinRoles(ctx).filter((roleId) => !roles.includes(roleId) && !hasOutgrown(ctx, user, roleId)) };
  }

  try {
    const onAdded = (roleId: string): void => void progress?.roles.push(roleId);
    const { status } = await changeRoles(ctx, userId, chooseRoles, { reason: ctx.t("Join role"), onAdded });
    // A restricted member does not get the roles later either.
    if (progress || status === "restricted") servedAt.set(ctx, userId, Math.max(checkedAt, progress?.joinedAt ?? 0));
  } catch (error) {
    if (progress) partlyGiven.set(ctx, userId, progress);
    throw error;
  }
}
