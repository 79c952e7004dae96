import { InteractionFailed, type Reply, type SignedRequest, type Wait } from "../sandbox/discord/index.ts";
import type { DatabaseOutage, Exchange, ReportedOutcome, Request, Span } from "./evidence.ts";

/** How the bot says that it does not know whether something took effect. */
const UNSURE = /I was interrupted|lost the connection to my database|Discord didn't confirm|went wrong on my end/;
/** Longer than the bot takes to report that a restart interrupted an answer. */
const ANSWER_TIMEOUT_MS = 60_000;

export interface Attempt extends Request {
  label: string;
  isModeration?: boolean;
  /** The first answer, if any. */
  text: string;
  reply?: Reply;
}

/** Patterns that classify an answer's text. Text that matches neither is a refusal. */
export interface AnswerPatterns {
  done: RegExp;
  unsure?: RegExp;
  /** Text that isn't the answer yet, such as a progress report. */
  interim?: RegExp;
  /** Moderation has to keep working while Postgres is down. */
  isModeration?: boolean;
}

/** For a change that is safe to repeat, the bot says "try again" without knowing whether Postgres committed it. */
export const TRY_AGAIN = /can't reach my database/;

/** Giving a role is safe to repeat too, and "try again" is said even if Discord may have done it. */
export const DISCORD_TROUBLE = /Discord (is having issues|is rate limiting me|has temporarily blocked)/;

/** Every interaction of the drill, as the member saw it. */
export class Journal {
  readonly outages: Span[] = [];
  readonly stalls: Span[] = [];
  /** Deliveries that are known to have been handled, so that a repeat must change nothing. */
  readonly handled: SignedRequest[] = [];
  readonly attempts: Attempt[] = [];
  databaseOutage?: DatabaseOutage;
  readonly #exchanges: (Exchange & { isAnswered?(): boolean })[] = [];

  /** Sends one interaction and waits for its answer. It never throws for what the bot does. */
  async ask(label: string, reading: AnswerPatterns, send: (wait: Wait) => Promise<Reply>): Promise<Attempt> {
    const attempt = this.#begin(label, reading);
    try {
      attempt.reply = await send({ until: "acknowledged" });
    } catch (error) {
      if (!(error instanceof InteractionFailed)) throw error;
      this.#exchanges.push({ label, from: attempt.from, to: Date.now(), outcome: classifyFailure(error) });
      return attempt;
    }
    const { reply } = attempt;
    const isAnswered = (): boolean => reply.reached("answer") && !reading.interim?.test(reply.text);
    this.#exchanges.push({ label, from: attempt.from, to: Date.now(), outcome: "waiting", isAnswered });
    if (!(await reply.waitFor(isAnswered, ANSWER_TIMEOUT_MS).catch(() => undefined))) return attempt;
    const told = this.#classify(attempt, reply.text, reading);
    if (told !== "unsure") this.handled.push(reply.request);
    return Object.assign(attempt, { to: Date.now(), told, text: reply.text });
  }

  /** Like `ask`, for an HTTP call that resolves to the text of its response. */
  async call(label: string, reading: AnswerPatterns, send: () => Promise<string>): Promise<Attempt> {
    const attempt = this.#begin(label, reading);
    const text = await send().catch((error: unknown) => new Error(String(error)));
    const exchange = { from: attempt.from, to: Date.now() };
    if (text instanceof Error) {
      this.#exchanges.push({ ...exchange, label: `${label} (${text.message})`, outcome: "cut" });
      return attempt;
    }
    this.#exchanges.push({ ...exchange, label, outcome: "answered" });
    return Object.assign(attempt, { to: exchange.to, told: this.#classify(attempt, text, reading), text });
  }

  /** Call this when the Worker is killed, and call the returned function once it is back. */
  beginOutage(): () => void {
    const outage = { from: Date.now(), to: Infinity };
    this.outages.push(outage);
    return (): void => {
      outage.to = Date.now();
      // A request to the killed Worker cannot take effect after this point.
      for (const attempt of this.attempts) if (attempt.from < outage.from) attempt.to = Math.min(attempt.to, outage.to);
    };
  }

  get exchanges(): Exchange[] {
    return this.#exchanges.map(({ isAnswered, ...exchange }) =>
      isAnswered?.() ? { ...exchange, outcome: "answered" } : exchange,
    );
  }

  /** Whether the long Postgres outage is under way. */
  get isDatabaseDown(): boolean {
    return this.databaseOutage?.to === Infinity;
  }

  #begin(label: string, { isModeration }: AnswerPatterns): Attempt {
    const attempt: Attempt = { label, isModeration, from: Date.now(), to: Infinity, told: "unsure", text: "" };
    this.attempts.push(attempt);
    return attempt;
  }

  #classify({ from }: Attempt, text: string, { done, unsure }: AnswerPatterns): ReportedOutcome {
    // If Postgres was down from start to finish, nothing was committed, so the bot gets no benefit of the doubt.
    const wasDownThroughout = this.isDatabaseDown && from > Number(this.databaseOutage?.from);
    if (wasDownThroughout && /my database/.test(text) && !done.test(text)) return "refused";
    if (UNSURE.test(text) || unsure?.test(text)) return "unsure";
    return done.test(text) ? "done" : "refused";
  }
}

/** Classifies a failed acknowledgement, which the simulator also reports as a violation. */
export function classifyFailure({ message }: { message: string }): Exchange["outcome"] {
  if (/No acknowledgement within|Unknown interaction|TimeoutError/.test(message)) return "late";
  return /No response: /.test(message) ? "cut" : "invalid";
}
