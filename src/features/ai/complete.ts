import { type GuildContext, reportFailure, second } from "edgewise";
import { Models } from "./model/models.ts";
import { buildIdentityPrompt } from "./prompt.ts";
import { featureId } from "./settings.ts";
import { sanitize } from "./text/sanitize.ts";

const maxPromptLength = 16_000;
/** Inside the 20 s that an event handler has. */
const completionTimeLimit = 15 * second;

/**
 * The chat model's reply to a prompt, in the server's personality and under its budget, with no tools.
 * Returns `undefined` when the AI is off, over budget, too slow or failing, so the caller needs a fallback text.
 */
export async function complete(ctx: GuildContext, prompt: string): Promise<string | undefined> {
  if (!ctx.settings.isOn(featureId)) return undefined;
  try {
    // Using the caller's fallback text is better than waiting for a busy provider.
    const models = new Models(ctx, completionTimeLimit, { retries: false });
    const transcript = {
      instructions: buildIdentityPrompt(ctx),
      question: sanitize(prompt, maxPromptLength),
      maxTokens: 4096,
    };
    const { prose, isTruncated } = await models.generate(models.setup.chat, transcript);
    return isTruncated || prose === "" ? undefined : prose;
  } catch (error) {
    ctx.log.info("No AI completion", { reason: reportFailure(ctx, error) });
    return undefined;
  }
}
