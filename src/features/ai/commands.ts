import { command, type Guards, mention, messageCommand, option, UserError } from "edgewise";
import { getChannelLocation } from "edgewise/messages";
import { assertReady, requestLimit } from "./budget.ts";
import { isImage } from "./images.ts";
import { answerJob } from "./jobs.ts";
import { maxPromptLength, requestSchema } from "./question.ts";
import { aiSettings, isChatAllowed } from "./settings.ts";

const askGuards: Guards = {
  cooldown: requestLimit,
  check(ctx) {
    if (isChatAllowed(ctx, getChannelLocation(ctx.channel))) return;
    const channels = { list: ctx.settings.get(aiSettings).channels.map(mention.channel) };
    throw new UserError("I can only chat in {channels}.", { channels });
  },
};

export const ask = command({
  name: "ask",
  description: "Ask the AI anything, or have it run commands for you",
  synonyms: ["chat", "chatgpt", "gpt"],
  ...askGuards,
  options: {
    prompt: option.string("Your question or request", { max: maxPromptLength }),
    image: option.attachment("An image to include with your question").optional(),
  },
  before: assertReady,
  run(ctx, { prompt, image }) {
    if (image && !isImage(image)) throw new UserError("That file isn't an image. Attach a PNG, JPEG, GIF or WebP.");
    return answerJob.reply(ctx, requestSchema.parse({ text: prompt, attachments: image ? [image] : [] }));
  },
});

export const askAbout = messageCommand({
  name: "Ask about this",
  description: "Ask the AI about a message and its images",
  ...askGuards,
  before: assertReady,
  run(ctx, about) {
    const text = ctx.t("Explain this message, or answer it if it is a question.");
    return answerJob.reply(ctx, requestSchema.parse({ text, about }));
  },
});
