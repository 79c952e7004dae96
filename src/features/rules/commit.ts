import { type GuildContext, plainLine, type Translate, tryOrLog, UserError } from "edgewise";
import { keepCommandName, normalizeCommandName } from "./command-names.ts";
import { registerCommandsJob } from "./custom-commands.ts";
import { isSameName, limits, type Rule, type SavedRule } from "./format.ts";
import { history } from "./history.ts";
import { stopWaitingRuns } from "./jobs/run-rule.ts";
import type { Problem } from "./problems.ts";
import { cachedRules, replaceRows, sortByName } from "./store.ts";

export function buildRevision(current: SavedRule | undefined, authorId: string, rule: Rule): SavedRule {
  const id = current?.id ?? crypto.randomUUID().replaceAll("-", "").slice(0, 12);
  return { id, revision: (current?.revision ?? 0) + 1, authorId, rule };
}

/** Finds conflicts with the server's other rules: a duplicate name or a duplicate command. */
export function findConflicts(t: Translate, rule: Rule, others: readonly SavedRule[]): Problem[] {
  const problems: Problem[] = [];
  if (others.some((other) => isSameName(other.rule.name, rule.name))) {
    const message = t("Another rule already has this name. Choose a different one.");
    problems.push({ path: "", field: "name", message });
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

/** Receives the current rules under a lock, and returns the rules to save and the IDs to delete. Throw to cancel. */
type Decide = (current: readonly SavedRule[]) => { put?: SavedRule[]; remove?: string[] };

/** Every change goes through here, which enforces the server's limits and keeps its custom commands registered. */
export async function commitChanges(ctx: GuildContext, decide: Decide): Promise<void> {
  let scheduling: Promise<boolean> | undefined;
  await cachedRules.change(ctx, async (before) => {
    const { put = [], remove = [] } = decide(before);
    const changedIds = [...remove, ...put.map(({ id }) => id)];
    const replaced = before.filter(({ id }) => changedIds.includes(id));
    const after = sortByName([...before.filter((saved) => !replaced.includes(saved)), ...put]);
    if (put.length > 0) assertWithinLimits(after.map(({ rule }) => rule));
    // Schedule before writing, because a write can be committed even if its response is lost. The job cannot read the
    // rules until the write has finished.
    const affectsCommands = [...replaced, ...put].some(({ rule }) => getCommandName(rule));
    if (affectsCommands) scheduling = tryOrLog(ctx, registerCommandsJob.schedule(ctx, {}));
    for (const { rule } of replaced) keepCommandName(ctx, rule);
    await replaceRows(ctx, changedIds, put);

    stopWaitingRuns(ctx, [...remove, ...put.filter(({ rule }) => !rule.enabled).map(({ id }) => id)]);
    for (const id of remove) history.delete(ctx, id);
    return after;
  });
  await scheduling;
}

function assertWithinLimits(rules: readonly Rule[]): void {
  if (rules.length > limits.rules || JSON.stringify(rules).length > limits.serverSize) {
    throw new UserError(
      "This server has reached its limit for rules. Delete or shorten some of your existing rules first.",
    );
  }
  const { commands, patterns } = limits;
  if (rules.filter(getCommandName).length > commands) {
    throw new UserError("A server can have up to {most} custom commands. Turn one off first.", { most: commands });
  }
  if (rules.filter(({ trigger }) => trigger?.match === "regex").length > patterns) {
    throw new UserError("A server can have up to {most} regular expressions. You can combine two of them with |.", {
      most: patterns,
    });
  }
}
