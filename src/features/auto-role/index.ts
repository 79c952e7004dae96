import { type Feature, type GuildContext, isHumanMessage, type RoleHolder } from "../../framework/index.ts";
import { progressCommand } from "./commands.ts";
import { isCandidate, isDue, promotionQueue, sweep } from "./jobs.ts";
import { autoRoleSettings, exceptionSettings, featureId, getRule } from "./settings.ts";
import { cachedPromotions, clearProgress, messageCounts, progressData } from "./store.ts";

export const autoRole: Feature = {
  id: featureId,
  title: "Auto-role",
  description: "Promote members from one role to another, by time in the server or by messages",
  isSetUp: ({ settings }) => settings.get(autoRoleSettings).toRole !== undefined,
  botPermissions: ["ManageRoles"],
  commands: [progressCommand],
  settings: [autoRoleSettings, exceptionSettings],
  jobs: [promotionQueue.job, sweep.job],
  memberData: progressData,
  events: {
    messageCreate(ctx, message) {
      const { author, member: membership } = message;
      const rule = getRule(ctx);
      if (!rule || !membership || !isHumanMessage(message)) return undefined;
      const member = { ...membership, id: author.id, bot: author.bot };
      if (!isCandidate(ctx, rule, member)) return undefined;
      messageCounts.add(ctx, member.id);
      return isDue(ctx, rule, member) ? promotionQueue.add(ctx, [member.id]) : undefined;
    },
    memberRemove(ctx, { user }) {
      clearProgress(ctx, user.id);
      cachedPromotions.delete(ctx, user.id);
    },
  },
  status: (ctx) => (getRule(ctx) ? [promotionQueue.status(ctx, ctx.t("Promotions"))] : []),
};

/** Whether this is the role that auto-role takes away, and the member already has the one that follows it. */
export function hasOutgrown(ctx: GuildContext, { roles }: RoleHolder, roleId: string): boolean {
  const { fromRole, toRole } = ctx.settings.get(autoRoleSettings);
  return roleId === fromRole && toRole !== undefined && roles.includes(toRole);
}
