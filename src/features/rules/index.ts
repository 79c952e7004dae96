import { type Feature, postingPermissions } from "edgewise";
import { verifyBlocks } from "./blocks/index.ts";
import { rulesCommand } from "./commands.ts";
import { loadCompiledRules, peekCompiledRules } from "./compile.ts";
import { addRuleForm, confirmDelete, rulePages } from "./components.ts";
import { listCustomCommands, registerCommandsJob } from "./custom-commands.ts";
import { dashboard } from "./dashboard/index.ts";
import { resolveEventJob, startRules } from "./dispatch.ts";
import { events } from "./events.ts";
import { alertJob } from "./jobs/alert.ts";
import { runRuleJob } from "./jobs/run-rule.ts";
import { memberData } from "./member-data.ts";
import { listRoleUses } from "./roles.ts";
import { applyForOperator, exportForOperator, routes } from "./routes.ts";
import * as schema from "./schema.ts";
import { featureId } from "./store.ts";
import { migrateMemberState } from "./upgrade.ts";
import { getStatusLines } from "./views.ts";

export type { Block } from "./blocks/block.ts";
export { blockKinds, blocks } from "./blocks/index.ts";
export { templateVariables } from "./template-variables.ts";

/** Automate your server with triggers, filters and actions, and create custom commands. */
export const rules: Feature = {
  id: featureId,
  title: "Automation rules",
  description: "Automate your server with triggers, filters and actions, and create custom commands",
  schema,
  // Any other permission that a block needs is checked when a rule uses that block.
  botPermissions: [...postingPermissions, "ReadMessageHistory", "AddReactions", "SendMessagesInThreads"],
  commands: [rulesCommand],
  serverCommands: listCustomCommands,
  components: [rulePages, addRuleForm, confirmDelete],
  jobs: [runRuleJob, resolveEventJob, alertJob, registerCommandsJob],
  events,
  prepareForEvents: (ctx) => (peekCompiledRules(ctx) ? undefined : loadCompiledRules(ctx)),
  startRules,
  verify: verifyBlocks,
  routes,
  procedures: [exportForOperator, applyForOperator],
  dashboard,
  memberData,
  roles: listRoleUses,
  migrateMemberState,
  status: getStatusLines,
};
