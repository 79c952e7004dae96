import * as z from "zod";
import { clip, field, form, plainLine, postChannelTypes } from "../../../framework/index.ts";
import { expectSaved, saveRule } from "../editing.ts";
import { type BlockInstance, limits, type Rule } from "../format.ts";
import { formatProblems } from "../problems.ts";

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
    const steps = [...buildDestination(values), { type: "send", text: values.text }];
    const rule: Rule = {
      version: 1,
      name: values.name,
      enabled: true,
      trigger: buildTrigger(values),
      filters: [],
      steps,
    };
    const result = await saveRule(ctx, ctx.user.id, rule);
    expectSaved(t, rule, result);
    const needsCompanion = values.when !== "command" && !(await ctx.companion.state()).online;
    const lines = [
      t("Saved **{name}**. You can test it with `/rules test`.", { name: plainLine(values.name) }),
      formatProblems(t, rule, result.problems),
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
