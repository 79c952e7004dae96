import { clip, DiscordError, type GuildContext, type Message, second, tryOrLog } from "edgewise";
import { callsLeft } from "edgewise/jobs";
import type { ReplyStream } from "edgewise/messages";
import { sleep } from "edgewise/time";
import { parseDsml } from "./model/dsml.ts";
import { doneMark } from "./prompt.ts";
import { splitMessage } from "./text/split.ts";

/** About ten messages. */
const maxLength = 19_000;
// Discord allows about one edit a second. The pauses grow, so that a long answer does not use up the calls early.
const firstPause = 1.1 * second;
const pauseGrowth = 1.35;
/** Drafts and the typing indicator stop at this many calls left, so that the finished answer can still be sent. */
const callsForAnswer = 10;
const typingInterval = 9 * second;
const maxTypings = 7;
const rateLimitPause = 10 * second;
const maxRateLimitPauses = 6;

/** Shows an answer while it is being written: typing first, then edits. End with `flush`. */
export class Presenter {
  readonly stream: ReplyStream;
  readonly #ctx: GuildContext;
  /** The finished paragraphs since the last posted message. */
  #paragraphs: string[] = [];
  #draft = "";
  #pause = firstPause;
  #queue: Promise<unknown> = Promise.resolve();
  #draftTimer: ReturnType<typeof setTimeout> | undefined;
  #typingTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(ctx: GuildContext, stream: ReplyStream) {
    this.#ctx = ctx;
    this.stream = stream;
    // An interaction shows "thinking" by itself.
    if (stream.origin.token === undefined) this.#showTyping(maxTypings);
  }

  /** Replaces the paragraph that is being written with a model's raw text. */
  readonly draft = (text: string): void => {
    this.#draft = text;
    this.#draftTimer ??= setTimeout(() => {
      this.#pause *= pauseGrowth;
      const timer = this.#draftTimer;
      const parts = this.#parts();
      void this.#enqueue(async () => {
        if (parts.length > 0 && callsLeft() > callsForAnswer) await tryOrLog(this.#ctx, this.stream.write(parts));
        if (this.#draftTimer === timer) this.#draftTimer = undefined;
      });
    }, this.#pause);
  };

  /** Adds a finished paragraph, in place of the draft. */
  addParagraph(text: string): void {
    if (text !== "") this.#paragraphs.push(text);
    this.draft("");
  }

  /** Adds a line of small print. */
  addNote(text: string): void {
    this.addParagraph(`-# ${text.replace(/\s+/g, " ")}`);
  }

  async post(message: Message): Promise<string> {
    await this.flush();
    const { openFrom } = this.stream.progress;
    const id = await retryWhileRateLimited(() => this.stream.post(message));
    if (this.stream.progress.openFrom !== openFrom) this.#paragraphs = [];
    return id;
  }

  flush(): Promise<void> {
    this.#stopTimers();
    return this.#enqueue(() => retryWhileRateLimited(() => this.stream.write(this.#parts())));
  }

  get isEmpty(): boolean {
    return this.#parts().length === 0 && this.stream.progress.openFrom === 0;
  }

  #parts(): string[] {
    const text = [...this.#paragraphs, parseDsml(this.#draft).prose].join("\n\n").replaceAll(doneMark, "");
    return splitMessage(clip(text, maxLength));
  }

  #showTyping(timesLeft: number): void {
    if (this.stream.progress.ids.length > 0) return;
    if (timesLeft === 0 || callsLeft() <= callsForAnswer) {
      void this.#enqueue(() => tryOrLog(this.#ctx, this.stream.write([this.#ctx.t("I'm still thinking…")])));
      return;
    }
    void this.#enqueue(() => tryOrLog(this.#ctx, this.#ctx.discord.channels.showTyping(this.stream.origin.channelId)));
    this.#typingTimer = setTimeout(() => this.#showTyping(timesLeft - 1), typingInterval);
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

/** The Discord client waits out only short rate limits. A long one must not lose the rest of the answer. */
async function retryWhileRateLimited<T>(work: () => Promise<T>): Promise<T> {
  for (let pauses = 0; ; pauses++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof DiscordError && error.status === 429) || pauses === maxRateLimitPauses) throw error;
      await sleep(rateLimitPause);
    }
  }
}
