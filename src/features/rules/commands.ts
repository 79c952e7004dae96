import { command, day, group, option, plainLine, savedOption, UserError } from "edgewise";
import { loadNames } from "edgewise/members";
import { addRuleForm, confirmDelete, rulePages } from "./components.ts";
import { dryRun } from "./dry-run.ts";
import { setRuleEnabled } from "./editing.ts";
import { loadRules } from "./store.ts";
import { buildDryRunView } from "./views.ts";

const rule = savedOption("The name of the rule", {
  list: async (ctx) => (await loadRules(ctx)).map((saved) => ({ ...saved, title: saved.rule.name })),
  unknown: () => new UserError("I couldn't find that rule. Use `/rules list` to see them all."),
});

const list = command({
  name: "list",
  description: "List this server's automation rules and their latest results",
  run: (ctx) => rulePages.open(ctx, {}),
});

const add = command({
  name: "add",
  description: "Create a simple automation rule or custom command",
  run: (ctx) => addRuleForm.open(ctx, {}),
});

const toggle = command({
  name: "toggle",
  description: "Turn a rule on or off",
  options: { rule, on: option.boolean("On or off. Leave empty to toggle").optional() },
  async run(ctx, { rule: chosen, on = !chosen.rule.enabled }) {
    await setRuleEnabled(ctx, ctx.user.id, chosen.id, on);
    const name = plainLine(chosen.title);
    return on
      ? ctx.t("**{name}** is now on, and runs with your permissions.", { name })
      : ctx.t("**{name}** is now off.", { name });
  },
});

const test = command({
  name: "test",
  description: "Test a rule to see what it would do, without taking any action",
  options: {
    rule,
    text: option.string("The message, command text or emoji to test with", { max: 2000 }).optional(),
    user: option.member("The member to test as (default: you)").optional(),
    channel: option.channel("The channel to test in (default: this one)").optional(),
    in_voice: option
      .duration("The simulated amount of time the member has been in a voice channel", { max: 7 * day })
      .optional(),
  },
  async run(ctx, { rule: chosen, text, user = ctx.user, channel = ctx.channel, in_voice: timeInVoice }) {
    const sample = { userId: user.id, channelId: channel.id, text, timeInVoice };
    const result = await dryRun(ctx, chosen.authorId, chosen.rule, sample);
    await loadNames(ctx, [chosen.authorId]);
    return buildDryRunView(ctx, chosen, result);
  },
});

const remove = command({
  name: "remove",
  description: "Delete a rule",
  options: { rule },
  run: (ctx, { rule: { id, revision, title } }) =>
    confirmDelete.ask(ctx, { id, revision }, ctx.t("Permanently delete **{name}**?", { name: plainLine(title) })),
});

export const rulesCommand = group({
  name: "rules",
  description: "Manage this server's automation rules and custom commands",
  synonyms: ["autoresponder", "customcommands", "cc", "tags", "triggers"],
  private: true,
  permissions: ["ManageGuild"],
  commands: [list, add, toggle, test, remove],
});
