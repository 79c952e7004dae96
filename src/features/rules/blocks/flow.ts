import { parseDuration, plain, UserError } from "edgewise";
import { complete } from "../../ai/index.ts";
import { input } from "../inputs.ts";
import { maxDelay, type Run } from "../run.ts";
import { action, type Plan, type Step } from "./block.ts";

/** Never add to this list, because saved rules may use any other name for a variable. */
const reservedNames = ["user", "guild", "memberCount", "message", "channel", "reaction", "duration"];

function assertNotBuiltIn(name: string): void {
  if (reservedNames.includes(name))
    throw new UserError("That name is used by a built-in placeholder. Choose another name.");
}

async function planAssignment(run: Run, name: string, template: string): Promise<Plan> {
  const value = { text: await run.fill(template, "text"), markdown: await run.fill(template, "markdown") };
  run.setVariable(name, value);
  return { summary: run.t("Set the variable {name}.", { name: plain(`{${name}}`) }), preview: value.markdown };
}

export const flowActions: readonly Step[] = [
  action({
    type: "ai",
    label: "AI response",
    description: "Asks the AI and saves its answer as {ai.response} for later blocks",
    fields: {
      prompt: input.paragraph("Prompt", { placeholder: "Greet {user.nickname} in one sentence." }),
      fallback: input
        .line("Fallback text", { template: true, mentions: true, hint: "Used if the AI doesn't answer" })
        .optional(),
    },
    supplies: () => ["ai.response"],
    async plan(run, { fallback, ...values }) {
      const prompt = await run.fill(values.prompt, "text");
      run.setVariable("ai.response", { text: run.t("(the AI's answer)") });
      return {
        summary: run.t("Ask the AI."),
        preview: plain(prompt),
        async perform() {
          const text = await complete(run.ctx, prompt);
          if (text !== undefined) return void run.setVariable("ai.response", { text, markdown: text });
          if (fallback === undefined)
            throw new UserError("The AI didn't respond. It may be turned off, over budget or unavailable.");
          await planAssignment(run, "ai.response", fallback);
          return run.t("The AI didn't respond, so your fallback text was used.");
        },
      };
    },
  }),
  action({
    type: "delay",
    effect: "local",
    label: "Wait",
    description: "Pauses the rule for up to 30 days",
    fields: { duration: input.duration("Duration", { max: maxDelay }) },
    plan({ state, t }, values) {
      const duration = parseDuration(values.duration);
      state.resumeAt = Date.now() + duration;
      return { summary: t("Wait {time}.", { time: { duration } }) };
    },
  }),
  action({
    type: "set_variable",
    effect: "local",
    label: "Set variable",
    description: "Saves text in a variable that later blocks can use as a placeholder",
    fields: { name: input.variable("Name"), value: input.paragraph("Value", { mentions: true }) },
    supplies: ({ name = "name" }) => [name],
    check: (_authority, { name }) => assertNotBuiltIn(name),
    plan: (run, { name, value }) => planAssignment(run, name, value),
  }),
  action({
    type: "random",
    effect: "local",
    label: "Random choice",
    description: "Picks a random line and saves it in a variable",
    fields: {
      name: input.variable("Name").default("choice"),
      options: input.lines("Choices", { hint: "One per line", mentions: true }),
    },
    supplies: ({ name = "choice" }) => [name],
    check: (_authority, { name }) => assertNotBuiltIn(name),
    plan: (run, { name, options }) =>
      planAssignment(run, name, options[Math.floor(Math.random() * options.length)] ?? ""),
  }),
];
