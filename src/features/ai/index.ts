import { type Feature, type GuildContext, postingPermissions, reportFailure, second } from "../../framework/index.ts";
import { answer } from "./answer.ts";
import { approval } from "./approval.ts";
import { usageOf } from "./budget.ts";
import { conversations } from "./memory.ts";
import { Models } from "./model/models.ts";
import { identity } from "./prompt.ts";
import { aiSettings } from "./settings.ts";
import { isConfigured, setupOf } from "./setup.ts";
import { sanitize } from "./text/sanitize.ts";
import { answerIfAddressed, ask, askAbout } from "./triggers.ts";
import { aiVariables } from "./variables.ts";

export const ai: Feature = {
  id: "ai",
  title: "AI chat",
  description: "Answers questions, searches the web and runs commands for whoever asks",
  variables: aiVariables,
  available: isConfigured,
  botPermissions: [...postingPermissions, "ReadMessageHistory", "SendMessagesInThreads"],
  commands: [ask, askAbout],
  components: [approval],
  settings: [aiSettings],
  jobs: [answer],
  events: { messageCreate: answerIfAddressed },
  memberData: { records: { conversations } },
  inspect: (ctx) => void setupOf(ctx.config),
  status(ctx) {
    if (!ctx.settings.isOn(ai)) return [];
    const label = ctx.t("AI chat");
    try {
      const setup = setupOf(ctx.config);
      const usage = { ...usageOf(ctx, setup), model: setup.chat.model };
      return [{ label, value: ctx.t("{used} of {budget} tokens used today, with `{model}`", usage) }];
    } catch (error) {
      return [{ label, value: reportFailure(ctx, error) }];
    }
  },
};

const maxPromptLength = 16_000;
/** Inside the 20 s that an event handler has. */
const completionTimeLimit = 15 * second;

/**
 * The chat model's reply to a prompt, in the server's personality and under its budget, with no tools.
 * It is `undefined` when the AI is off, over budget, too slow or failing, so have other words ready.
 */
export async function complete(ctx: GuildContext, prompt: string): Promise<string | undefined> {
  if (!ctx.settings.isOn(ai)) return undefined;
  try {
    // The caller has other words ready, which is better than waiting for a busy provider.
    const models = new Models(ctx, completionTimeLimit, { retries: false });
    const transcript = { instructions: identity(ctx), question: sanitize(prompt, maxPromptLength), maxTokens: 4096 };
    const { prose, isCut } = await models.step(models.setup.chat, transcript);
    return isCut || prose === "" ? undefined : prose;
  } catch (error) {
    ctx.log.info("No AI completion", { reason: reportFailure(ctx, error) });
    return undefined;
  }
}
