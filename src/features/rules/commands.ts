import * as z from "zod";
import {
  clip,
  colors,
  command,
  confirmation,
  day,
  type GuildContext,
  group,
  loadNames,
  mentionWithCachedName,
  option,
  pager,
  plainLine,
  savedOption,
  type Translate,
  timestamp,
  UserError,
} from "../../framework/index.ts";
import { findBlock, isDraft } from "./blocks/index.ts";
import { dryRun, type Verdict } from "./dry-run.ts";
import { deleteRule, switchRule } from "./editing.ts";
import type { Rule, SavedRule } from "./format.ts";
import { recentRuns } from "./history.ts";
import { simpleRule } from "./simple.ts";
import { savedRules } from "./store.ts";

const permissions = ["ManageGuild"] as const;

const rule = savedOption("Which rule", {
  list: async (ctx) => (await savedRules(ctx)).map((saved) => ({ ...saved, title: saved.rule.name })),
  unknown: () => new UserError("No rule has that name. `/rules list` shows them all."),
});

export const rulePages = pager({
  name: "rules.list",
  permissions,
  async load(ctx, { offset, limit }) {
    const all = await savedRules(ctx);
    const isOffline = all.length > 0 && !(await ctx.companion.state()).online;
    return {
      title: ctx.t("Rules"),
      lines: all.slice(offset, offset + limit).map((saved) => lineOf(ctx, saved)),
      total: all.length,
      note: isOffline ? ctx.t("My companion is offline, so only slash commands trigger rules.") : undefined,
      empty: ctx.t("There are no rules yet. Make one with `/rules add`, or in the dashboard."),
    };
  },
});

/** Summarizes a rule in one line: its trigger, then its actions. */
export function outlineOf(t: Translate, { trigger, steps }: Rule): string {
  const labelOf = (type: string): string => {
    const block = findBlock(type);
    return block ? t(block.label) : type;
  };
  const actions = steps.filter(({ type }) => findBlock(type)?.kind === "action").map(({ type }) => labelOf(type));
  return `${trigger ? labelOf(trigger.type) : t("No trigger")} → ${actions.join(", ") || t("No action")}`;
}

function lineOf(ctx: GuildContext, { id, rule: shown }: SavedRule): string {
  const { t } = ctx;
  const state = isDraft(shown) ? t("Draft") : shown.enabled ? t("On") : t("Off");
  const head = `**${plainLine(shown.name)}** · ${state} · ${clip(outlineOf(t, shown), 100)}`;
  const [last] = recentRuns(ctx, id);
  if (!last) return head;
  const [when, problem] = [timestamp(last.at), last.problem];
  return `${head}\n-# ${problem ? t("Stopped {when}: {problem}", { when, problem }) : t("Last ran {when}", { when })}`;
}

const list = command({
  name: "list",
  description: "Show this server's rules, and how each last ran",
  private: true,
  run: (ctx) => rulePages.open(ctx, {}),
});

const add = command({
  name: "add",
  description: "Make a simple rule in a form",
  private: true,
  run: (ctx) => simpleRule.open(ctx, {}),
});

const toggle = command({
  name: "toggle",
  description: "Turn a rule on or off",
  private: true,
  options: { rule, on: option.boolean("On or off. Without it, the opposite of now").optional() },
  async run(ctx, { rule: chosen, on = !chosen.rule.enabled }) {
    await switchRule(ctx, ctx.user.id, chosen.id, on);
    const name = plainLine(chosen.title);
    return on
      ? ctx.t("**{name}** is on, and acts with your permissions.", { name })
      : ctx.t("**{name}** is off.", { name });
  },
});

const marks: Record<Verdict["outcome"], string> = { passed: "✅", stopped: "❌", unreached: "▫️" };

const test = command({
  name: "test",
  description: "See what a rule would do and why, without doing it",
  private: true,
  options: {
    rule,
    text: option.string("The message, the command's text, or the emoji", { max: 2000 }).optional(),
    user: option.member("Who does it. Without it, you").optional(),
    channel: option.channel("Where. Without it, here").optional(),
    in_voice: option.duration("How long they have been in voice", { max: 7 * day }).optional(),
  },
  async run(ctx, { rule: chosen, text, user = ctx.user, channel = ctx.channel, in_voice: timeInVoice }) {
    const { t } = ctx;
    const sample = { userId: user.id, channelId: channel.id, text, timeInVoice };
    const { wouldRun, verdicts } = await dryRun(ctx, chosen.authorId, chosen.rule, sample);
    const lines = verdicts.map(({ path, label, outcome, why, preview }) => {
      const indent = "\u2003".repeat(Math.max(0, path.split("filters").length - 2));
      const quote = preview ? `\n> ${clip(preview.replace(/\s+/g, " "), 200)}` : "";
      return `${indent}${marks[outcome]} **${label}**: ${why}${quote}`;
    });
    await loadNames(ctx, [chosen.authorId]);
    const note = t("Nothing was done. The rule acts as {author}.", {
      author: mentionWithCachedName(ctx, chosen.authorId),
    });
    const off = chosen.rule.enabled ? "" : ` ${t("It is turned off.")}`;
    const title = t("Dry run: {name}", { name: plainLine(chosen.title) });
    const description = `${note}${off}\n\n${lines.join("\n")}`;
    return { embeds: [{ title, description, color: wouldRun ? colors.good : colors.caution }] };
  },
});

export const confirmDelete = confirmation({
  name: "rules.remove",
  permissions,
  label: "Delete",
  state: z.object({ id: z.string(), revision: z.int() }),
  async run(ctx, base) {
    await deleteRule(ctx, ctx.user.id, base);
    return ctx.t("The rule is deleted.");
  },
});

const remove = command({
  name: "remove",
  description: "Delete a rule",
  private: true,
  options: { rule },
  run: (ctx, { rule: { id, revision, title } }) =>
    confirmDelete.ask(ctx, { id, revision }, ctx.t("Delete **{name}** for good?", { name: plainLine(title) })),
});

export const rulesCommand = group({
  name: "rules",
  description: "Automate this server",
  permissions,
  commands: [list, add, toggle, test, remove],
});
