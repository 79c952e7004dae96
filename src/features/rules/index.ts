import { type Feature, postingPermissions } from "edgewise";
import { rulesCommand } from "./commands.ts";
import { loadCompiledRules, peekCompiledRules } from "./compile.ts";
import { addRuleForm, confirmDelete, rulePages } from "./components.ts";
import { listCustomCommands, registerCommandsJob } from "./custom-commands.ts";
import { resolveEventJob } from "./dispatch.ts";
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
export { blockKinds, blocks, findBlock, isDraft, supportsTrigger } from "./blocks/index.ts";
export { type DryRun, dryRun, type Verdict } from "./dry-run.ts";
export { type BaseRevision, checkRule, deleteRule, saveRule, setRuleEnabled } from "./editing.ts";
export { type BlockInstance, limits, listBlocks, type Rule, ruleSchema, type SavedRule } from "./format.ts";
export { getRecentRuns, type PastRun } from "./history.ts";
export { applyRules, exportRules, parseRules } from "./import-export.ts";
export type { Field } from "./inputs.ts";
export { resolveMentions, restoreMentions } from "./mentions.ts";
export { isSameRule, normalizeRule } from "./normalize.ts";
export { filterErrors, type Problem } from "./problems.ts";
export { warnAboutRoles } from "./roles.ts";
export { loadRules } from "./store.ts";
export { templateVariables } from "./template-variables.ts";
export { formatOutline } from "./views.ts";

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
  routes,
  procedures: [exportForOperator, applyForOperator],
  memberData,
  roles: listRoleUses,
  migrateMemberState,
  status: getStatusLines,
};
