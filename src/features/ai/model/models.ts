import { type GuildContext, minute, ProcedureFailure, second, sleep, UserError } from "../../../framework/index.ts";
import { assertWithinBudget, spend } from "../budget.ts";
import type { Provider } from "../config.ts";
import { type Setup, setupOf } from "../setup.ts";
import { ModelFailure } from "./failure.ts";
import type { Step, Transcript } from "./transcript.ts";

const verdictTimeout = 10 * second;
/** Enough for a model that thinks briefly before its one word. */
const verdictTokens = 256;

/** For a busy provider that names no delay. They are per answer, since the Free plan allows one 50 outside calls. */
const retryDelays = [second, 3 * second, 8 * second];
const maxRetryDelay = minute;

type OnText = (text: string) => void;

/** The operator's providers, for one request: under the server's budget, and until a deadline. */
export class Models {
  readonly setup: Setup;
  readonly #ctx: GuildContext;
  readonly #deadline: number;
  readonly #retryDelays: number[];

  constructor(ctx: GuildContext, timeLimit: number, { retries = true } = {}) {
    this.#retryDelays = retries ? [...retryDelays] : [];
    this.setup = setupOf(ctx.config);
    this.#ctx = ctx;
    this.#deadline = Date.now() + timeLimit;
  }

  /** From the first provider or, as the operator allows, from the next that can give one. A busy one is retried last. */
  async step(first: Provider, transcript: Transcript, onText?: OnText): Promise<Step> {
    const { onCensored, onError, fallback } = this.setup;
    const tried = new Set<string>();
    let isFiltered = false;
    let busy: { provider: Provider; failure: ModelFailure } | undefined;
    for (let provider = first; ; ) {
      try {
        return await this.#call(provider, transcript, this.#deadline, onText);
      } catch (error) {
        if (!(error instanceof ModelFailure)) throw error;
        tried.add(provider.name);
        isFiltered ||= error.isFiltered;
        // What a filter stopped must not stay on show.
        if (error.isFiltered) onText?.("");
        if (error.details.isTransient) busy ??= { provider, failure: error };
        let next = this.#next(isFiltered ? onCensored : onError, tried, transcript);
        if (!next && busy && (await this.#waitToRetry(busy.failure))) [next, busy] = [busy.provider, undefined];
        if (next && Date.now() < this.#deadline) provider = next;
        else if (!isFiltered) throw explain(error);
        else if (fallback.censored_reply) throw new UserError("{reply}", { reply: fallback.censored_reply });
        else throw new UserError("The AI provider's filter blocked that. Try putting it another way.");
      }
    }
  }

  /** Asks the fast model a question of yes or no. If it cannot say, the answer is no. */
  async isSo(instructions: string, question: string): Promise<boolean> {
    const transcript = {
      instructions: `${instructions} Reply with one word: yes or no.`,
      question,
      maxTokens: verdictTokens,
    };
    const verdict = await this.attempt(this.setup.fast, transcript, verdictTimeout);
    return /^\W*yes\b/i.test(verdict?.prose ?? "");
  }

  /** A call that the answer can do without, so it has no fallback and no failure. */
  async attempt(provider: Provider, transcript: Transcript, timeLimit = Infinity): Promise<Step | undefined> {
    try {
      return await this.#call(provider, transcript, Math.min(this.#deadline, Date.now() + timeLimit));
    } catch (error) {
      if (error instanceof ModelFailure || error instanceof UserError) return undefined;
      throw error;
    }
  }

  /** False at once if no retry is left, or the wait would be too long. */
  async #waitToRetry({ details }: ModelFailure): Promise<boolean> {
    const backOff = this.#retryDelays.shift();
    if (backOff === undefined) return false;
    const delay = details.retryAfter ?? backOff;
    if (delay > maxRetryDelay || Date.now() + delay >= this.#deadline) return false;
    await sleep(delay);
    return true;
  }

  /** Those that can see come first when there are images. */
  #next(list: readonly Provider[], tried: Set<string>, { images = [] }: Transcript): Provider | undefined {
    const untried = list.filter(({ name }) => !tried.has(name));
    return untried.find(({ supports_vision }) => supports_vision && images.length > 0) ?? untried[0];
  }

  async #call(provider: Provider, transcript: Transcript, deadline: number, onText?: OnText): Promise<Step> {
    const ctx = this.#ctx;
    assertWithinBudget(ctx, this.setup);
    const { streamStep } = await import("./stream.ts");
    try {
      const step = await streamStep(provider, transcript, { deadline, onText, onTokens: (count) => spend(ctx, count) });
      // After a tool's result there may be nothing left to say.
      const mayBeSilent = (transcript.rounds ?? []).length > 0 && !step.isCut;
      if (step.prose === "" && step.calls.length === 0 && !mayBeSilent) throw new ModelFailure("bad-content");
      return step;
    } catch (error) {
      if (!(error instanceof ModelFailure)) throw error;
      const { problem, status, isFiltered, details } = error;
      ctx.log.warn("An AI provider failed", { provider: provider.name, problem, status, isFiltered, ...details });
      // Not every provider fetches a linked image, nor is every link one. It is told that it cannot see them.
      const sawLinks = provider.supports_vision && transcript.images?.some(({ data }) => data instanceof URL);
      if (!sawLinks || status !== 400 || isFiltered || details.reason) throw error;
      return this.#call({ ...provider, supports_vision: false }, transcript, deadline, onText);
    }
  }
}

/** The usual advice for a refused request is to check the key, which would not help with these. */
function explain(failure: ModelFailure): Error {
  switch (failure.details.reason) {
    case "region":
      return new ProcedureFailure(
        "The AI provider isn't available in the region where I run. Ask whoever hosts this bot to add another provider.",
      );
    case "credit":
      return new ProcedureFailure(
        "The AI provider's account is out of credit. Ask whoever hosts this bot to top it up.",
      );
    case "model":
      return new ProcedureFailure(
        "The AI provider couldn't find the model. Ask whoever hosts this bot to check the model and URL in `AI_CONFIG`.",
      );
    default:
      return failure;
  }
}
