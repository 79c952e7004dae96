import type { Feature } from "edgewise";
import { progressCommand } from "./commands.ts";
import { events } from "./events.ts";
import { promotionQueue, promotionSweep } from "./jobs.ts";
import * as schema from "./schema.ts";
import { autoRoleSettings, exceptionSettings, featureId, getRule } from "./settings.ts";
import { progressData } from "./store.ts";

export { hasOutgrown } from "./settings.ts";

/** Promote members automatically, based on their time in the server or message count. */
export const autoRole: Feature = {
  id: featureId,
  title: "Role promotion",
  description: "Promote members automatically, based on their time in the server or message count",
  schema,
  isSetUp: ({ settings }) => settings.get(autoRoleSettings).toRole !== undefined,
  botPermissions: ["ManageRoles"],
  commands: [progressCommand],
  settings: [autoRoleSettings, exceptionSettings],
  jobs: [promotionQueue.job, promotionSweep.job],
  memberData: progressData,
  events,
  status: (ctx) => (getRule(ctx) ? [promotionQueue.status(ctx, ctx.t("Promotions"))] : []),
};
