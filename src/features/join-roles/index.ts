import type { Feature } from "edgewise";
import { events } from "./events.ts";
import { catchUpSweep, newcomerQueue } from "./jobs.ts";
import { featureId, getJoinRoles, joinRoleSettings } from "./settings.ts";
import { joinData, updateActiveSince } from "./store.ts";

/** Automatically give roles to new members. */
export const joinRoles: Feature = {
  id: featureId,
  title: "Join roles",
  description: "Automatically give roles to new members",
  isSetUp: ({ settings }) => settings.get(joinRoleSettings).roles.length > 0,
  botPermissions: ["ManageRoles"],
  settings: [joinRoleSettings],
  jobs: [newcomerQueue.job, catchUpSweep.job],
  memberData: joinData,
  settingsChanged: (ctx) => void updateActiveSince(ctx),
  events,
  status: (ctx) => (getJoinRoles(ctx).length > 0 ? [newcomerQueue.status(ctx, ctx.t("Join roles"))] : []),
};
