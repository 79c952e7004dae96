import { clip, confirmation, field, form, pager, plainLine, postChannelTypes } from "edgewise";
import * as z from "zod";
import { assertSaved, deleteRule, saveRule } from "./editing.ts";
import { type BlockInstance, limits, type Rule } from "./format.ts";
import { formatProblems } from "./problems.ts";
import { loadRules } from "./store.ts";
import { formatRuleLine } from "./views.ts";

export const rulePages = pager({
  name: "rules.list",
  permissions: ["ManageGuild"],
  async load(ctx, { offset, limit }) {
    const all = await loadRules(ctx);
    const isOffline = all.length > 0 && !(await ctx.companion.state()).online;
    return {
      title: ctx.t("Automation rules"),
      lines: all.slice(offset, offset + limit).map((saved) => formatRuleLine(ctx, saved)),
      total: all.length,
      note: isOffline
        ? ctx.t("My live connection to Discord is offline, so only slash commands can trigger rules.")
        : undefined,
      empty: ctx.t("This server has no automation rules yet. Create one with `/rules add` or in the dashboard."),
    };
  },
});

export const confirmDelete = confirmation({
  name: "rules.remove",
  permissions: ["ManageGuild"],
  label: "Delete",
  state: z.object({ id: z.string(), revision: z.int() }),
  async run(ctx, base) {
    await deleteRule(ctx, base);
    return ctx.t("Rule deleted.");
  },
});

const fields = z.object({
  name: field.text("Name", { max: limits.nameLength }),
  when: field.choice("When", {
    message: "A message contains a word",
    command: "Someone uses a custom slash command",
    reaction: "Someone adds a reaction",
    reaction_remove: "Someone removes a reaction",
    member_join: "Someone joins the server",
    voice_join: "Someone joins a voice channel",
  }),
  detail: field
    .paragraph("Words, command or emoji", {
      max: 4000,
      hint: "Separate words with commas or new lines. Leave empty for join triggers",
    })
    .optional(),
  text: field.paragraph("Response", { max: 2000, placeholder: "Hello, {user.mention}!" }),
  channel: field
    .channel("Channel", {
      types: postChannelTypes,
      hint: "If empty, the response is sent in the same channel, or by DM when someone joins the server",
    })
    .optional(),
});

type Values = z.output<typeof fields>;

/** A form for a rule with one trigger and one reply. It can be extended later in the dashboard. */
export const addRuleForm = form({
  name: "rules.add",
  permissions: ["ManageGuild"],
  private: true,
  layout: { title: "New rule", fields },
  async run(ctx, values) {
    const { t } = ctx;
    const { name, text } = values;
    const steps = [...buildDestination(values), { type: "send", text }];
    const rule: Rule = { version: 1, name, enabled: true, trigger: buildTrigger(values), filters: [], steps };
    const result = await saveRule(ctx, ctx.user.id, rule);
    assertSaved(ctx, rule, result);
    const needsCompanion = values.when !== "command" && !(await ctx.companion.state()).online;
    const lines = [
      t("Saved **{name}**. You can test it with `/rules test`.", { name: plainLine(name) }),
      formatProblems(ctx, rule, result.problems),
      needsCompanion && t("My live connection to Discord is offline, so this rule won't run until it's back."),
    ];
    return { content: lines.filter(Boolean).join("\n"), private: true };
  },
});

function buildTrigger({ when: type, detail, name }: Values): BlockInstance {
  if (type === "message") return { type, text: detail };
  if (type === "command") return { type, name: detail, description: clip(name, 100) };
  return type.startsWith("reaction") && detail ? { type, emoji: detail } : { type };
}

function buildDestination({ when, channel }: Values): BlockInstance[] {
  if (channel) return [{ type: "to_channel", channel }];
  if (when === "voice_join") return [];
  return [{ type: when === "member_join" ? "by_dm" : "as_reply" }];
}
