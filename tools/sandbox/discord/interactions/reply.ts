import { InteractionResponseType as ResponseType } from "discord-api-types/v10";
import { forbid, InteractionFailed } from "../world/errors.ts";
import type { Message } from "../world/message.ts";
import { click, type Locator, select } from "./components.ts";
import { type Delivery, deliver } from "./deliver.ts";
import type { Interaction, UserAction } from "./interaction.ts";
import { describe, type FieldValues, type Modal, submit } from "./modal.ts";
import type { Value } from "./resolved.ts";
import type { SignedRequest } from "./signing.ts";

type Milestone = "acknowledged" | "answer" | "edit" | "followUp" | "private";

const MILESTONES: Record<Milestone, (reply: Reply) => boolean> = {
  acknowledged: () => true,
  answer: ({ deferred, interaction: { edited, act }, followUps, text }) =>
    !deferred || ((edited || followUps.length > 0) && text !== act.channel.world.application.interimText),
  edit: ({ interaction }) => interaction.edited || interaction.responseType === ResponseType.UpdateMessage,
  followUp: ({ followUps }) => followUps.length > 0,
  private: (reply) => reply.private && !reply.message.loading && reply.reached("answer"),
};

type Until = Milestone | RegExp | ((reply: Reply) => boolean);

export interface Wait {
  /** By default, until the user has an answer. */
  until?: Until;
  /** Milliseconds to wait after the acknowledgement. */
  timeout?: number;
}

/** The bot's response to one action. It is live, so it reflects later edits, follow-ups and deletions. */
export class Reply {
  readonly interaction: Interaction;
  /** Pass it to `discord.post` to replay the interaction. */
  readonly request: SignedRequest;

  static async to(act: UserAction, { until = "answer", timeout }: Wait = {}): Promise<Reply> {
    return new Reply(await deliver(act)).waitFor(until, timeout);
  }

  private constructor({ interaction, request }: Delivery) {
    this.interaction = interaction;
    this.request = request;
  }

  /** The message with the answer: the original, or the first follow-up if the original is empty. */
  get message(): Message {
    return this.#answer ?? forbid(`${this.interaction.act.label} was answered with no message`);
  }

  get text(): string {
    return this.#answer?.text ?? "";
  }

  get private(): boolean {
    return this.#answer?.private ?? false;
  }

  get deferred(): boolean {
    const type = this.interaction.responseType;
    return type === ResponseType.DeferredChannelMessageWithSource || type === ResponseType.DeferredMessageUpdate;
  }

  get followUps(): Message[] {
    return this.interaction.followUps;
  }

  /** The IDs pinged by the answer and its follow-ups, and "everyone". */
  get pinged(): string[] {
    return [...new Set([this.#answer, ...this.followUps].flatMap((message) => message?.pinged ?? []))];
  }

  get modal(): Modal | undefined {
    return this.interaction.modal && describe(this.interaction.modal);
  }

  async click(button: Locator, wait?: Wait): Promise<Reply> {
    return Reply.to(click(this.interaction.act.actor, this.message, button), wait);
  }

  /** `menu` is needed only if the message has several. */
  async select(values: Value | Value[], how: Wait & { menu?: Locator } = {}): Promise<Reply> {
    return Reply.to(select(this.interaction.act.actor, this.message, values, how.menu), how);
  }

  async submit(values: FieldValues = {}, wait?: Wait): Promise<Reply> {
    const modal = this.modal ?? forbid(`No modal opened. The reply was: ${this.text}`);
    return Reply.to(submit(this.interaction.act, modal, values), wait);
  }

  reached(until: Until): boolean {
    if (until instanceof RegExp) return until.test(this.text);
    return typeof until === "string" ? MILESTONES[until](this) : until(this);
  }

  waitFor(until: Until, timeout = 20_000): Promise<this> {
    const { changes, act } = this.interaction;
    const { events } = act.channel.world;
    const { promise, resolve, reject } = Promise.withResolvers<this>();
    const check = (): void => {
      try {
        if (this.reached(until)) resolve(this);
      } catch (error) {
        reject(error);
      }
    };
    const timer = setTimeout(() => {
      reject(new InteractionFailed(`${act.label}: waited ${timeout} ms for ${until}; the user sees "${this.text}"`));
    }, timeout).unref();
    // Deferred by one tick, so that the call which made the change is already in the log.
    const checkSoon = (): void => void setImmediate(check);
    changes.on("change", checkSoon);
    // Other interactions and plain REST calls can edit the message too.
    events.on("log", check);
    check();
    return promise.finally(() => {
      clearTimeout(timer);
      changes.off("change", checkSoon);
      events.off("log", check);
    });
  }

  get #answer(): Message | undefined {
    const { original, edited, responseType } = this.interaction;
    const untouched = responseType === ResponseType.DeferredMessageUpdate && !edited;
    if (original && !original.deleted && !untouched) return original;
    return this.followUps.find((message) => !message.deleted) ?? original;
  }
}
