import type { Feature, GuildContext, GuildEvent } from "../../framework/index.ts";
import { catchUp, newcomers } from "./jobs.ts";
import { featureId, getJoinRoles, joinRoleSettings } from "./settings.ts";
import { forget, isOwed, joinData, trackActivity } from "./store.ts";

export const joinRoles: Feature = {
  id: featureId,
  title: "Join roles",
  description: "Give roles to new members",
  isSetUp: ({ settings }) => settings.get(joinRoleSettings).roles.length > 0,
  botPermissions: ["ManageRoles"],
  settings: [joinRoleSettings],
  jobs: [newcomers.job, catchUp.job],
  memberData: joinData,
  settingsChanged: (ctx) => void trackActivity(ctx),
  events: {
    memberAdd(ctx, event) {
      // Imported settings were never saved here, so this join may be the first that they apply to.
      trackActivity(ctx, event.member.joinedAt ?? undefined);
      return queueIfOwed(ctx, event);
    },
    memberUpdate: queueIfOwed,
    memberRemove: (ctx, { user, at }) => forget(ctx, user.id, at),
    catchUp: (ctx) => (trackActivity(ctx) ? catchUp.start(ctx) : undefined),
  },
  status: (ctx) => (getJoinRoles(ctx).length > 0 ? [newcomers.status(ctx, ctx.t("Join roles"))] : []),
};

function queueIfOwed(ctx: GuildContext, { user, member }: GuildEvent<"memberUpdate">): Promise<void> | undefined {
  const isDue = trackActivity(ctx) && isOwed(ctx, { ...member, id: user.id, bot: user.bot });
  return isDue ? newcomers.add(ctx, [user.id]) : undefined;
}
