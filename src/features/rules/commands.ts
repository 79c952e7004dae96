import { command, day, group, loadNames, option, plainLine, savedOption, UserError } from "../../framework/index.ts";
import { addRuleForm } from "./components/add-rule.ts";
import { confirmDelete } from "./components/confirm-delete.ts";
import { rulePages } from "./components/rule-pages.ts";
import { dryRun } from "./dry-run.ts";
import { setRuleEnabled } from "./editing.ts";
import { loadRules } from "./store.ts";
import { buildDryRunView } from "./views.ts";

const rule = savedOption("Which rule", {
  list: async (ctx) => (await loadRules(ctx)).map((saved) => ({ ...saved, title: saved.rule.name })),
  unknown: () => new UserError("No rule has that name. `/rules list` shows them all."),
});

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
  run: (ctx) => addRuleForm.open(ctx, {}),
});

const toggle = command({
  name: "toggle",
  description: "Turn a rule on or off",
  private: true,
  options: { rule, on: option.boolean("On or off. Without it, the opposite of now").optional() },
  async run(ctx, { rule: chosen, on = !chosen.rule.enabled }) {
    await setRuleEnabled(ctx, ctx.user.id, chosen.id, on);
    const name = plainLine(chosen.title);
    return on
      ? ctx.t("**{name}** is on, and acts with your permissions.", { name })
      : ctx.t("**{name}** is off.", { name });
  },
});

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
    const sample = { userId: user.id, channelId: channel.id, text, timeInVoice };
    const result = await dryRun(ctx, chosen.authorId, chosen.rule, sample);
    await loadNames(ctx, [chosen.authorId]);
    return buildDryRunView(ctx, chosen, result);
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
  permissions: ["ManageGuild"],
  commands: [list, add, toggle, test, remove],
});
