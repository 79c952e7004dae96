import { RESTJSONErrorCodes as Code, MessageFlags } from "discord-api-types/v10";
import * as z from "zod";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { invokers } from "../components/component.ts";
import type { GuildContext } from "../context.ts";
import { snowflake } from "../entities.ts";
import { reportFailure } from "../errors/failure.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import { buildMessageBody } from "./body.ts";
import { editWithFallback, sendWithFallback } from "./fallback.ts";
import { isLayout } from "./fit-components.ts";
import type { Message } from "./reply.ts";
import { buildChannelFailure, hideBehindButton } from "./reveal.ts";

export const originSchema = z.object({
  /** The ID of the interaction or, if there is no token, of the message to reply to. */
  id: snowflake,
  userId: snowflake,
  channelId: snowflake,
  token: z.string().optional(),
  locale: z.string().optional(),
  private: z.boolean().optional(),
  /** For a click: the answer is a new message, instead of replacing the one that was clicked. */
  isNewMessage: z.boolean().optional(),
});

/** Who asked, and where the answer goes. */
export type Origin = z.output<typeof originSchema>;

interface Progress {
  /** The messages so far, in order. `write` may still change those from `openFrom` on. */
  readonly ids: readonly string[];
  readonly openFrom: number;
  /** How many messages have been sent, including those deleted since. */
  readonly sent: number;
  readonly runs: number;
  readonly hasLayout?: boolean;
  readonly state: "repeatable" | "committed" | "done";
}

const progress = localMap<Progress>("late-replies", { lifetime: 2 * day });

/**
 * An answer that grows over time, in an interaction's reply or under a message. It remembers its messages, so a
 * second run rewrites them. Make one call at a time.
 */
export class ReplyStream {
  readonly origin: Origin;
  readonly #ctx: GuildContext;
  readonly #written = new Map<string, string>();

  constructor(ctx: GuildContext, origin: Origin) {
    this.#ctx = ctx;
    this.origin = origin;
  }

  get progress(): Progress {
    return progress.get(this.#ctx, this.origin.id) ?? { ids: [], openFrom: 0, sent: 0, runs: 0, state: "repeatable" };
  }

  record(changes: Partial<Progress>): void {
    progress.set(this.#ctx, this.origin.id, { ...this.progress, ...changes });
  }

  /** Call this before doing what must not happen twice. From then on, a job that crashes is not run again. */
  commit(): void {
    this.record({ state: "committed" });
  }

  /** Replaces the text streamed since the last `post` with `parts`, one message each. */
  async write(parts: readonly string[]): Promise<void> {
    const { ids, openFrom, runs } = this.progress;
    for (const [index, content] of parts.entries()) {
      const known = ids[openFrom + index];
      const id = known ?? (await this.#append({ content }));
      // On a retry, deduplication may return the crashed run's message with its old text, so edit it.
      const mayDiffer = known !== undefined || runs > 1;
      if (mayDiffer && this.#written.get(id) !== content) await this.edit(id, { content });
      this.#written.set(id, content);
    }
    for (const id of ids.slice(openFrom + parts.length).toReversed()) {
      await this.#delete(id);
      this.record({ ids: this.progress.ids.slice(0, -1) });
    }
  }

  /**
   * Adds a message that `write` will not change, and returns its ID. A private one reaches only the member who asked.
   */
  async post(message: Message): Promise<string> {
    this.commit();
    const { token } = this.origin;
    if (message.private && !this.origin.private && token !== undefined) return this.#sendEphemeral(token, message);
    const id = await this.#append(message);
    this.record({ openFrom: this.progress.ids.length });
    this.#recordInvoker(id, message);
    return id;
  }

  /** Replaces the whole answer, as when the question was edited. Returns the message's ID. */
  async replace(message: Message): Promise<string> {
    const { ids, hasLayout } = this.progress;
    const [id] = ids;
    // Discord cannot edit a layout back into an ordinary message.
    if (id === undefined || ids.length > 1 || hasLayout) await this.clear();
    this.record({ hasLayout: isLayout(message.components ?? []) });
    if (id === undefined || this.progress.ids.length === 0) return this.post(message);
    await this.edit(id, message);
    this.#recordInvoker(id, message);
    return id;
  }

  /** Deletes the answer so far, so that a job can give another. */
  async clear(): Promise<void> {
    this.record({ openFrom: 0, runs: 0, state: "repeatable" });
    await this.write([]);
  }

  /** Logs the error, and tells the member why the answer ends here. */
  async refuse(error: unknown): Promise<void> {
    const { token, userId, private: isPrivate } = this.origin;
    if (token === undefined && !isPrivate) return void (await this.post(buildChannelFailure(this.#ctx, userId, error)));
    const isUnanswered = this.progress.ids.length === 0;
    await this.post({ content: reportFailure(this.#ctx, error), private: true });
    if (!isPrivate && isUnanswered) await this.write([]);
  }

  /** Edits one message of the answer. If a moderator has deleted it, it stays deleted. */
  async edit(id: string, message: Message): Promise<void> {
    const { token, channelId } = this.origin;
    const { data, files } = buildMessageBody(message);
    const edit =
      token === undefined
        ? editWithFallback(this.#ctx, channelId, id, this.#hideIfPrivate(message))
        : this.#ctx.discord.interactions.editReply(this.#applicationId, token, { ...data, files }, id);
    await ignoreDiscordErrors(edit, Code.UnknownMessage);
  }

  #hideIfPrivate(message: Message): Message {
    return message.private || this.origin.private ? hideBehindButton(this.#ctx, this.origin.userId, message) : message;
  }

  #recordInvoker(id: string, { components }: Message): void {
    if (this.origin.token === undefined && components?.length) invokers.set(this.#ctx, id, this.origin.userId);
  }

  async #append(message: Message): Promise<string> {
    const { id } = await this.#send(message);
    const { ids, sent } = this.progress;
    this.record({ ids: [...ids, id], sent: sent + 1 });
    return id;
  }

  #send(message: Message): Promise<{ id: string }> {
    const { id, token, channelId } = this.origin;
    const { ids, sent } = this.progress;
    if (token === undefined) {
      const replyTo = ids.length === 0 ? id : undefined;
      return sendWithFallback(this.#ctx, channelId, this.#hideIfPrivate(message), { once: `${id}/${sent}`, replyTo });
    }
    if (sent > 0 || this.origin.isNewMessage)
      return this.#followUp(token, { ...message, private: this.origin.private });
    const { data, files } = buildMessageBody(message);
    return this.#ctx.discord.interactions.editReply(this.#applicationId, token, { ...data, files });
  }

  async #sendEphemeral(token: string, message: Message): Promise<string> {
    // While the public message is still loading, a follow-up would fill it and be visible to everyone.
    if (this.progress.sent === 0) await this.write([this.#ctx.t("I replied privately.")]);
    return (await this.#followUp(token, message)).id;
  }

  #followUp(token: string, message: Message): Promise<{ id: string }> {
    const { data, files } = buildMessageBody(message);
    const flags = (data.flags ?? 0) | (message.private ? MessageFlags.Ephemeral : 0);
    return this.#ctx.discord.interactions.followUp(this.#applicationId, token, { ...data, flags, files });
  }

  async #delete(id: string): Promise<void> {
    const { token, channelId } = this.origin;
    const { channels, interactions } = this.#ctx.discord;
    await ignoreDiscordErrors(
      token === undefined
        ? channels.deleteMessage(channelId, id)
        : interactions.deleteReply(this.#applicationId, token, id),
      Code.UnknownMessage,
    );
  }

  get #applicationId(): string {
    return this.#ctx.config.DISCORD_APPLICATION_ID;
  }
}
