import { clip, colors, type GuildContext, type Message, plainLine, type StatusLine, timestamp } from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import { explainUnavailableRule, findBlock, isAction, isActive, isDraft } from "./blocks/index.ts";
import type { DryRun, Verdict } from "./dry-run.ts";
import type { Rule, SavedRule } from "./format.ts";
import { getRecentRuns } from "./history.ts";
import { listThrottledRules } from "./jobs/alert.ts";
import { loadRules } from "./store.ts";

/** Summarizes a rule in one line: its trigger, then its actions. */
export function formatOutline(ctx: GuildContext, { trigger, steps }: Rule): string {
  const { t } = ctx;
  const getLabel = (type: string): string => {
    const block = findBlock(ctx, type);
    return block ? t.declared(block.label) : type;
  };
  const actions = steps.filter(isAction).map(({ type }) => getLabel(type));
  return `${trigger ? getLabel(trigger.type) : t("No trigger")} → ${actions.join(", ") || t("No action")}`;
}

export function formatRuleLine(ctx: GuildContext, { id, rule }: SavedRule): string {
  const { t } = ctx;
  const state = isDraft(rule) ? t("Draft") : rule.enabled ? t("On") : t("Off");
  const head = `**${plainLine(rule.name)}** · ${state} · ${clip(formatOutline(ctx, rule), 100)}`;
  const unavailable = explainUnavailableRule(ctx, rule);
  if (unavailable) return `${head}\n-# ${t("Can't run: {problem}", { problem: unavailable })}`;
  const [last] = getRecentRuns(ctx, id);
  if (!last) return head;
  const [when, problem] = [timestamp(last.at), last.problem];
  return `${head}\n-# ${problem ? t("Stopped {when}: {problem}", { when, problem }) : t("Last ran {when}", { when })}`;
}

const marks: Record<Verdict["outcome"], string> = { passed: "✅", stopped: "❌", unreached: "▫️" };

export function buildDryRunView(ctx: GuildContext, { authorId, rule }: SavedRule, result: DryRun): Message {
  const { t } = ctx;
  const lines = result.verdicts.map(({ path, label, outcome, why, preview }) => {
    const indent = "\u2003".repeat(Math.max(0, path.split("filters").length - 2));
    const quote = preview ? `\n> ${clip(preview.replace(/\s+/g, " "), 200)}` : "";
    return `${indent}${marks[outcome]} **${label}**: ${why}${quote}`;
  });
  const note = t("This was a test, so no action was taken. The rule runs with the permissions of {author}.", {
    author: mentionWithCachedName(ctx, authorId),
  });
  const off = rule.enabled ? "" : ` ${t("The rule is currently turned off.")}`;
  const title = t("Test run: {name}", { name: plainLine(rule.name) });
  const description = `${note}${off}\n\n${lines.join("\n")}`;
  return { embeds: [{ title, description, color: result.wouldRun ? colors.good : colors.caution }] };
}

export async function getStatusLines(ctx: GuildContext): Promise<StatusLine[]> {
  const { t } = ctx;
  const all = await loadRules(ctx);
  if (all.length === 0) return [];
  const active = all.map(({ rule }) => rule).filter(isActive);
  const blocked = active.filter((rule) => explainUnavailableRule(ctx, rule)).map(({ name }) => plainLine(name));
  const counts = { live: active.length - blocked.length, all: all.length };
  const lines = [{ label: t("Automation rules"), value: t("{live} of {all} active", counts) }];
  if (blocked.length > 0) {
    lines.push({ label: t("Rules that need a missing feature"), value: `⚠️ ${clip(blocked.join(", "), 500)}` });
  }
  const throttled = listThrottledRules(ctx).map(plainLine).join(", ");
  return throttled ? [...lines, { label: t("Rules throttled in the last hour"), value: throttled }] : lines;
}
