import { type Feature, postingPermissions } from "../../framework/index.ts";
import { sendAlert, throttlingStatus } from "./alerts.ts";
import { isLive, openBook, rememberedBook } from "./book.ts";
import { confirmDelete, rulePages, rulesCommand } from "./commands.ts";
import { resolveEvent } from "./dispatch.ts";
import { events } from "./events.ts";
import { memberData } from "./member-data.ts";
import { ownCommands, registerCommands } from "./own-commands.ts";
import { listRoleUses } from "./roles.ts";
import { applyForOperator, exportForOperator, routes } from "./routes.ts";
import { carryOn } from "./runner.ts";
import { simpleRule } from "./simple.ts";
import { featureId, savedRules } from "./store.ts";
import { sessions } from "./voice.ts";

export type { Block } from "./blocks/block.ts";
export { blockKinds, blocks, findBlock, isDraft, suits } from "./blocks/index.ts";
export { outlineOf } from "./commands.ts";
export { type DryRun, dryRun, type Verdict } from "./dry-run.ts";
export { type Base, checkRule, deleteRule, saveRule, switchRule } from "./editing.ts";
export { blocksOf, limits, type Placed, type Rule, ruleSchema, type SavedRule } from "./format.ts";
export { type PastRun, recentRuns } from "./history.ts";
export type { Field } from "./inputs.ts";
export { resolveMentions, restoreMentions } from "./mentions.ts";
export { isSameRule, normalized } from "./normalize.ts";
export { errorsIn, type Problem } from "./problems.ts";
export { warnAboutRoles } from "./roles.ts";
export { savedRules } from "./store.ts";
export { applyRules, exportRules, readRules } from "./transfer.ts";
export { variables } from "./variables.ts";

export const rules: Feature = {
  id: featureId,
  title: "Rules",
  description: "Automate the server with triggers, filters and actions, and add commands of your own",
  // Any other permission that a block needs is checked when a rule uses that block.
  botPermissions: [...postingPermissions, "ReadMessageHistory", "AddReactions", "SendMessagesInThreads"],
  commands: [rulesCommand],
  serverCommands: ownCommands,
  components: [rulePages, simpleRule, confirmDelete],
  jobs: [carryOn, resolveEvent, sendAlert, registerCommands],
  events,
  prepareForEvents: (ctx) => (rememberedBook(ctx) ? undefined : openBook(ctx)),
  routes,
  procedures: [exportForOperator, applyForOperator],
  memberData,
  roles: listRoleUses,
  settingsChanged(ctx) {
    // While it is off, no leave would be heard.
    if (!ctx.settings.isOn(featureId)) for (const [userId] of sessions.entries(ctx)) sessions.delete(ctx, userId);
  },
  async status(ctx) {
    const all = await savedRules(ctx);
    const counts = { live: all.filter(({ rule }) => isLive(rule)).length, all: all.length };
    if (all.length === 0) return [];
    return [{ label: ctx.t("Rules"), value: ctx.t("{live} of {all} on", counts) }, ...throttlingStatus(ctx)];
  },
};
