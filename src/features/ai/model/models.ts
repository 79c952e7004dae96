import { type GuildContext, minute, second, UserError } from "edgewise";
import { ProcedureFailure } from "edgewise/errors";
import { sleep } from "edgewise/time";
import { assertWithinBudget, spendTokens } from "../budget.ts";
import type { Provider } from "../config.ts";
import { parseSetup, type Setup } from "../setup.ts";
import { ModelError } from "./error.ts";
import type { ModelReply, Transcript } from "./transcript.ts";

const verdictTimeout = 10 * second;
/** Enough for a model that thinks briefly before its one word. */
const verdictTokens = 256;

/** The waits for a busy provider that names no delay. All calls of one answer share these retries. */
const retryDelays = [second, 3 * second, 8 * second];
const maxRetryDelay = minute;

type OnText = (text: string) => void;

/** Calls the operator's providers for one request, within the server's token budget and a deadline. */
export class Models {
  readonly setup: Setup;
  readonly #ctx: GuildContext;
  readonly #deadline: number;
  readonly #retryDelays: number[];

  constructor(ctx: GuildContext, timeLimit: number, { retries = true } = {}) {
    this.#retryDelays = retries ? [...retryDelays] : [];
    this.setup = parseSetup(ctx.config);
    this.#ctx = ctx;
    this.#deadline = Date.now() + timeLimit;
  }

  /** Gets a reply from the first provider, or from its fallbacks. A busy provider is retried after those. */
  async generate(first: Provider, transcript: Transcript, onText?: OnText): Promise<ModelReply> {
    const { onCensored, onError, fallback } = this.setup;
    const tried = new Set<string>();
    let isFiltered = false;
    let busy: { provider: Provider; failure: ModelError } | undefined;
    for (let provider = first; ; ) {
      try {
        return await this.#call(provider, transcript, this.#deadline, onText);
      } catch (error) {
        if (!(error instanceof ModelError)) throw error;
        tried.add(provider.name);
        isFiltered ||= error.isFiltered;
        // Remove the text that was shown before the filter stopped it.
        if (error.isFiltered) onText?.("");
        if (error.details.isTransient) busy ??= { provider, failure: error };
        let next = this.#findFallback(isFiltered ? onCensored : onError, tried, transcript);
        if (!next && busy && (await this.#waitToRetry(busy.failure))) [next, busy] = [busy.provider, undefined];
        if (next && Date.now() < this.#deadline) provider = next;
        else if (!isFiltered) throw toDisplayableError(error);
        else if (fallback.censored_reply) throw new UserError("{reply}", { reply: fallback.censored_reply });
        else throw new UserError("The AI provider's content filter blocked that. Try rephrasing it.");
      }
    }
  }

  /** Asks the fast model a yes-or-no question. If the call fails, the answer is no. */
  async askYesOrNo(instructions: string, question: string): Promise<boolean> {
    const transcript = {
      instructions: `${instructions} Reply with one word: yes or no.`,
      question,
      maxTokens: verdictTokens,
    };
    const verdict = await this.tryGenerate(this.setup.fast, transcript, verdictTimeout);
    return /^\W*yes\b/i.test(verdict?.prose ?? "");
  }

  /** For an optional call. It tries no fallback, and returns `undefined` if the call fails. */
  async tryGenerate(provider: Provider, transcript: Transcript, timeLimit = Infinity): Promise<ModelReply | undefined> {
    try {
      return await this.#call(provider, transcript, Math.min(this.#deadline, Date.now() + timeLimit));
    } catch (error) {
      if (error instanceof ModelError || error instanceof UserError) return undefined;
      throw error;
    }
  }

  /** Waits and returns true, unless no retry is left or the wait would be too long. */
  async #waitToRetry({ details }: ModelError): Promise<boolean> {
    const backOff = this.#retryDelays.shift();
    if (backOff === undefined) return false;
    const delay = details.retryAfter ?? backOff;
    if (delay > maxRetryDelay || Date.now() + delay >= this.#deadline) return false;
    await sleep(delay);
    return true;
  }

  /** Picks the next untried provider, preferring one with vision when there are images. */
  #findFallback(list: readonly Provider[], tried: Set<string>, { images = [] }: Transcript): Provider | undefined {
    const untried = list.filter(({ name }) => !tried.has(name));
    return untried.find(({ supports_vision }) => supports_vision && images.length > 0) ?? untried[0];
  }

  async #call(provider: Provider, transcript: Transcript, deadline: number, onText?: OnText): Promise<ModelReply> {
    const ctx = this.#ctx;
    assertWithinBudget(ctx, this.setup);
    const { streamReply } = await import("./stream.ts");
    try {
      const reply = await streamReply(provider, transcript, {
        deadline,
        onText,
        onTokens: (count) => spendTokens(ctx, count),
      });
      // After a tool's result there may be nothing left to say.
      const mayBeSilent = (transcript.rounds ?? []).length > 0 && !reply.isTruncated;
      if (reply.prose === "" && reply.calls.length === 0 && !mayBeSilent) throw new ModelError("bad-content");
      return reply;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const { problem, status, isFiltered, details } = error;
      ctx.log.warn("An AI provider failed", { provider: provider.name, problem, status, isFiltered, ...details });
      // The provider may be unable to fetch a linked image, so retry without the images.
      const sawLinks = provider.supports_vision && transcript.images?.some(({ data }) => data instanceof URL);
      if (!sawLinks || status !== 400 || isFiltered || details.reason) throw error;
      return this.#call({ ...provider, supports_vision: false }, transcript, deadline, onText);
    }
  }
}

/** The usual advice for a refused request is to check the key, which would not help with these causes. */
function toDisplayableError(failure: ModelError): Error {
  switch (failure.details.reason) {
    case "region":
      return new ProcedureFailure(
        "The AI provider isn't available in the region I'm hosted in. Ask whoever hosts this bot to add another provider.",
      );
    case "credit":
      return new ProcedureFailure("The AI provider account is out of credits. Ask whoever hosts this bot to add more.");
    case "model":
      return new ProcedureFailure(
        "The AI provider couldn't find the model. Ask whoever hosts this bot to check the model and URL in `AI_CONFIG`.",
      );
    default:
      return failure;
  }
}
