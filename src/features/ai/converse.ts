import type { Provider } from "./config.ts";
import type { Models } from "./model/models.ts";
import type { ModelReply, Round, Transcript } from "./model/transcript.ts";
import type { Presenter } from "./presenter.ts";
import { reasoningCheck, refusalCheck } from "./prompt.ts";
import type { Toolbox } from "./tools.ts";

/** How many replies may call tools. The next reply has to be the answer. */
const maxRounds = 5;

export interface Conversation {
  readonly models: Models;
  readonly toolbox: Toolbox;
  readonly presenter: Presenter;
}

export interface Outcome extends Pick<ModelReply, "prose" | "isTruncated"> {
  readonly isRefusal: boolean;
}

/** Lets the model call tools until it answers. Shows each reply except the last, which it returns. */
export async function converse({ models, toolbox, presenter }: Conversation, opening: Transcript): Promise<Outcome> {
  const rounds: Round[] = [];
  const transcript = { ...opening, rounds, tools: toolbox.definitions };
  const lead = await chooseProvider(models, opening);
  // If the chosen model has no tool support, another one calls the tools, and the chosen one writes the answer.
  const helper = lead.supports_tools
    ? undefined
    : [models.setup.chat, models.setup.fast].find((one) => one.supports_tools);
  let provider = helper ?? lead;
  for (;;) {
    const mustAnswer = rounds.length === maxRounds || toolbox.isClosed;
    let reply = await models.generate(provider, { ...transcript, mustAnswer }, helper ? undefined : presenter.draft);
    if (mustAnswer || reply.calls.length === 0) {
      if (helper) reply = await models.generate(lead, { ...transcript, mustAnswer: true }, presenter.draft);
      return toolbox.actions.length > 0 ? { ...reply, isRefusal: false } : retryIfRefused(models, transcript, reply);
    }
    presenter.addParagraph(reply.prose);
    rounds.push({ ...reply, results: await toolbox.run(reply.calls) });
    // After a fallback, later rounds skip the provider that failed.
    provider = reply.provider;
  }
}

async function chooseProvider(models: Models, { question, images = [] }: Transcript): Promise<Provider> {
  const { chat, vision, reasoner } = models.setup;
  if (images.length > 0 && vision) return vision;
  return reasoner && (await models.askYesOrNo(reasoningCheck, question)) ? reasoner : chat;
}

/** Asks other providers if the reply looks like a censored refusal. If that fails, the first reply is kept. */
async function retryIfRefused(models: Models, transcript: Transcript, reply: ModelReply): Promise<Outcome> {
  const { fallback, onCensored } = models.setup;
  const others = onCensored.filter(({ model }) => model !== reply.provider.model);
  const isRefusal =
    fallback.refusal_check &&
    others.length > 0 &&
    reply.prose !== "" &&
    reply.prose.length <= fallback.refusal_check_max_chars &&
    (await models.askYesOrNo(
      fallback.refusal_check_prompt ?? refusalCheck,
      JSON.stringify({ request: transcript.question, reply: reply.prose }),
    ));
  for (const provider of isRefusal ? others : []) {
    const retry = await models.tryGenerate(provider, { ...transcript, mustAnswer: true });
    if (retry?.prose) return { ...retry, isRefusal: false };
  }
  return { ...reply, isRefusal };
}
