import { type GuildContext, plainLine, type Translate, tryOrLog, UserError } from "../../framework/index.ts";
import { normalizeCommandName } from "./blocks/triggers.ts";
import { isSameName, limits, type Rule, type SavedRule } from "./format.ts";
import { history } from "./history.ts";
import { registerCommandsJob } from "./jobs/register-commands.ts";
import { stopWaitingRuns } from "./jobs/run-rule.ts";
import type { Problem } from "./problems.ts";
import { type Changes, changeRules, withChanges } from "./store.ts";

export function buildRevision(current: SavedRule | undefined, authorId: string, rule: Rule): SavedRule {
  const id = current?.id ?? crypto.randomUUID().replaceAll("-", "").slice(0, 12);
  return { id, revision: (current?.revision ?? 0) + 1, authorId, rule };
}

/** Finds conflicts with the server's other rules: a duplicate name or a duplicate command. */
export function findConflicts(t: Translate, rule: Rule, others: readonly SavedRule[]): Problem[] {
  const problems: Problem[] = [];
  if (others.some((other) => isSameName(other.rule.name, rule.name))) {
    problems.push({
      path: "",
      field: "name",
      message: t("Another rule already has this name. Choose a different one."),
    });
  }
  const command = getCommandName(rule);
  const duplicate = command && others.find((other) => getCommandName(other.rule) === command);
  if (duplicate) {
    const message = t("The rule “{name}” already uses this command.", { name: plainLine(duplicate.rule.name) });
    problems.push({ path: "trigger", field: "name", message });
  }
  return problems;
}

function getCommandName({ trigger, enabled }: Rule): string | undefined {
  return enabled && trigger?.type === "command" ? normalizeCommandName(String(trigger.name)) : undefined;
}

/**
 * Every change to the rules goes through here. It enforces the server's limits and keeps its custom commands
 * registered.
 */
export async function commitChanges(
  ctx: GuildContext,
  decide: (current: readonly SavedRule[]) => Changes,
): Promise<void> {
  let scheduling: Promise<boolean> | undefined;
  let applied: Changes = {};
  await changeRules(ctx, (before) => {
    const changes = decide(before);
    const after = withChanges(before, changes);
    if (changes.put?.length) assertWithinLimits(after.map(({ rule }) => rule));
    const touched = [...new Set(before).symmetricDifference(new Set(after))];
    // Schedule before writing, because a write can be committed even if its response is lost. The job cannot read the
    // rules until the write has finished.
    if (touched.some(({ rule }) => getCommandName(rule)))
      scheduling = tryOrLog(ctx, registerCommandsJob.schedule(ctx, {}));
    applied = changes;
    return changes;
  });
  const { put = [], remove = [] } = applied;
  stopWaitingRuns(ctx, [...remove, ...put.filter(({ rule }) => !rule.enabled).map(({ id }) => id)]);
  for (const id of remove) history.delete(ctx, id);
  await scheduling;
}

function assertWithinLimits(rules: readonly Rule[]): void {
  if (rules.length > limits.rules || JSON.stringify(rules).length > limits.serverSize) {
    throw new UserError(
      "This server has reached its limit for rules. Delete or shorten some of your existing rules first.",
    );
  }
  if (rules.filter(getCommandName).length > limits.commands) {
    throw new UserError("A server can have up to {most} custom commands. Turn one off first.", {
      most: limits.commands,
    });
  }
  if (rules.filter(({ trigger }) => trigger?.match === "regex").length > limits.patterns) {
    throw new UserError("A server can have up to {most} regular expressions. You can combine two of them with |.", {
      most: limits.patterns,
    });
  }
}
