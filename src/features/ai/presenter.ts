import {
  clip,
  DiscordError,
  type GuildContext,
  type Message,
  type ReplyStream,
  second,
  sleep,
  tryOrLog,
} from "../../framework/index.ts";
import { parseDsml } from "./model/dsml.ts";
import { doneMark } from "./prompt.ts";
import { splitMessage } from "./text/split.ts";

/** About ten messages. */
const maxLength = 19_000;
// Discord allows about an edit a second, and Cloudflare's free plan 50 calls in all, so the pauses grow.
const firstPause = 1.1 * second;
const pauseGrowth = 1.35;
const typingInterval = 9 * second;
const maxTypings = 7;
const rateLimitPause = 10 * second;
const maxRateLimitPauses = 6;

/** Shows an answer while it is being written: typing first, then edits. End with `flush`. */
export class Presenter {
  readonly outlet: ReplyStream;
  readonly #ctx: GuildContext;
  /** The finished paragraphs since the last posted message. */
  #said: string[] = [];
  #draft = "";
  #pause = firstPause;
  #queue: Promise<unknown> = Promise.resolve();
  #draftTimer: ReturnType<typeof setTimeout> | undefined;
  #typingTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(ctx: GuildContext, outlet: ReplyStream) {
    this.#ctx = ctx;
    this.outlet = outlet;
    // An interaction shows "thinking" by itself.
    if (outlet.origin.token === undefined) this.#type(maxTypings);
  }

  /** Replaces the paragraph that is being written with a model's raw text. */
  readonly draft = (text: string): void => {
    this.#draft = text;
    this.#draftTimer ??= setTimeout(() => {
      this.#pause *= pauseGrowth;
      const timer = this.#draftTimer;
      const parts = this.#parts();
      void this.#enqueue(async () => {
        if (parts.length > 0) await tryOrLog(this.#ctx, this.outlet.write(parts));
        if (this.#draftTimer === timer) this.#draftTimer = undefined;
      });
    }, this.#pause);
  };

  /** Adds a finished paragraph, in place of the draft. */
  say(text: string): void {
    if (text !== "") this.#said.push(text);
    this.draft("");
  }

  /** Adds a line of small print. */
  note(text: string): void {
    this.say(`-# ${text.replace(/\s+/g, " ")}`);
  }

  async post(message: Message): Promise<string> {
    await this.flush();
    const { openFrom } = this.outlet.progress;
    const id = await patiently(() => this.outlet.post(message));
    if (this.outlet.progress.openFrom !== openFrom) this.#said = [];
    return id;
  }

  flush(): Promise<void> {
    this.#stopTimers();
    return this.#enqueue(() => patiently(() => this.outlet.write(this.#parts())));
  }

  get isEmpty(): boolean {
    return this.#parts().length === 0 && this.outlet.progress.openFrom === 0;
  }

  #parts(): string[] {
    const text = [...this.#said, parseDsml(this.#draft).prose].join("\n\n").replaceAll(doneMark, "");
    return splitMessage(clip(text, maxLength));
  }

  #type(timesLeft: number): void {
    if (this.outlet.progress.ids.length > 0) return;
    if (timesLeft === 0) {
      void this.#enqueue(() => tryOrLog(this.#ctx, this.outlet.write([this.#ctx.t("I'm still thinking…")])));
      return;
    }
    void this.#enqueue(() => tryOrLog(this.#ctx, this.#ctx.discord.channels.showTyping(this.outlet.origin.channelId)));
    this.#typingTimer = setTimeout(() => this.#type(timesLeft - 1), typingInterval);
  }

  #stopTimers(): void {
    for (const timer of [this.#draftTimer, this.#typingTimer]) if (timer !== undefined) clearTimeout(timer);
    this.#draftTimer = undefined;
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#queue.then(work, work);
    this.#queue = turn;
    return turn;
  }
}

/** The client waits out short rate limits. A long one must not lose the rest of an answer either. */
async function patiently<T>(work: () => Promise<T>): Promise<T> {
  for (let pauses = 0; ; pauses++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof DiscordError && error.status === 429) || pauses === maxRateLimitPauses) throw error;
      await sleep(rateLimitPause);
    }
  }
}
