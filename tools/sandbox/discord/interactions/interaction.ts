import { randomBytes } from "node:crypto";
import { EventEmitter } from "node:events";
import {
  type APIApplicationCommandOptionChoice,
  type APIMessageInteractionMetadata,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  InteractionType,
  MessageFlags,
  MessageType,
  InteractionResponseType as ResponseType,
} from "discord-api-types/v10";
import * as z from "zod";
import { choices, suits } from "../rules/commands.ts";
import { compose, type Draft, type Payload, parseDraft } from "../rules/message.ts";
import { type ModalData, parseModal } from "../rules/modal.ts";
import { parse, withoutNulls } from "../rules/parse.ts";
import type { Channel } from "../world/channel.ts";
import { invalid, refuse } from "../world/errors.ts";
import type { Member } from "../world/member.ts";
import { PING_USERS } from "../world/mentions.ts";
import type { Message, MessageOptions } from "../world/message.ts";
import type { User } from "../world/user.ts";

export const RESPONSE_DEADLINE = 3000;
const TOKEN_LIFETIME = 15 * 60_000;

/** What a user did. */
export interface UserAction {
  type: Exclude<InteractionType, InteractionType.Ping>;
  actor: Member;
  channel: Channel;
  /** For the log, such as `/stock buy`. */
  label: string;
  data: object;
  /** The message whose component was used. */
  source?: Message;
  command?: { name: string; type: ApplicationCommandType };
  /** The type of the option being autocompleted. */
  focus?: ApplicationCommandOptionType;
}

const callback = z.object({ type: z.int(), data: z.unknown().optional() });

/** One interaction as Discord tracks it, from the user's action until its token expires. */
export class Interaction {
  readonly id: string;
  readonly token: string;
  readonly act: UserAction;
  readonly followUps: Message[] = [];
  readonly changes = new EventEmitter<{ change: [] }>().setMaxListeners(0);
  responseType: ResponseType | undefined;
  /** The `@original` message. */
  original: Message | undefined;
  /** Whether the bot has edited `@original` since it acknowledged. */
  edited = false;
  modal: ModalData | undefined;
  choices: APIApplicationCommandOptionChoice[] = [];
  #createdAt: number;

  constructor(act: UserAction) {
    const { world } = act.channel;
    this.id = world.createId();
    this.token = Buffer.from(`interaction:${this.id}:${randomBytes(48).toString("hex")}`).toString("base64url");
    this.act = act;
    this.#createdAt = world.now();
    world.interactions.set(this.token, this);
  }

  get user(): User {
    return this.act.actor.user;
  }

  get messageType(): MessageType {
    const { command } = this.act;
    if (!command) return MessageType.Default;
    return command.type === ApplicationCommandType.ChatInput
      ? MessageType.ChatInputCommand
      : MessageType.ContextMenuCommand;
  }

  get owners(): Record<string, string> {
    return { 0: this.act.channel.guild?.id ?? "0" };
  }

  get metadata(): APIMessageInteractionMetadata {
    const { type, command, source } = this.act;
    return {
      id: this.id,
      type,
      user: this.user.toJSON(),
      authorizing_integration_owners: this.owners,
      ...(command && { name: command.name, command_type: command.type }),
      ...(source && { interacted_message_id: source.id }),
    } as APIMessageInteractionMetadata;
  }

  get late(): boolean {
    return this.act.channel.world.now() - this.#createdAt > RESPONSE_DEADLINE;
  }

  get expired(): boolean {
    return this.act.channel.world.now() - this.#createdAt > TOKEN_LIFETIME;
  }

  /** Makes the interaction older, to test the expiry of its token. */
  age(milliseconds: number): void {
    this.#createdAt -= milliseconds;
  }

  /** Takes the bot's first response, whether it came as the HTTP response or by the callback route. */
  acknowledge({ body, files }: Payload): void {
    if (this.responseType !== undefined) refuse("alreadyAcknowledged");
    if (this.late) refuse("unknownInteraction");
    const { type, data } = parse(callback, body);
    if (!this.#allowedResponses.includes(type)) {
      invalid("type", `Type ${type} cannot answer this interaction; use one of ${this.#allowedResponses.join(", ")}`);
    }
    this.#apply(type, { body: data, files });
    this.responseType = type;
    this.changes.emit("change");
  }

  /** The first follow-up to a "thinking" message replaces its content, but cannot change whether it is ephemeral. */
  followUp(draft: Draft): Message {
    if (this.original?.loading && !this.original.deleted) return this.edit(this.original, draft);
    const message = this.#post(draft, compose(this.act.channel.world, draft));
    this.followUps.push(message);
    this.changes.emit("change");
    return message;
  }

  edit(message: Message, draft: Draft): Message {
    this.#rewrite(message, draft);
    this.edited ||= message === this.original;
    this.changes.emit("change");
    return message;
  }

  delete(message: Message): void {
    message.delete();
    this.changes.emit("change");
  }

  get #allowedResponses(): ResponseType[] {
    const { type, source } = this.act;
    if (type === InteractionType.ApplicationCommandAutocomplete)
      return [ResponseType.ApplicationCommandAutocompleteResult];
    return [
      ResponseType.ChannelMessageWithSource,
      ResponseType.DeferredChannelMessageWithSource,
      ...(source ? [ResponseType.DeferredMessageUpdate, ResponseType.UpdateMessage] : []),
      ...(type === InteractionType.ModalSubmit ? [] : [ResponseType.Modal]),
    ];
  }

  #apply(type: ResponseType, payload: Payload): void {
    const { channel, source, focus = ApplicationCommandOptionType.String } = this.act;
    if (type === ResponseType.Modal) {
      this.modal = parseModal(payload.body);
    } else if (type === ResponseType.ApplicationCommandAutocompleteResult) {
      this.choices = parse(z.object({ choices }), withoutNulls(payload.body)).choices;
      if (!this.choices.every(({ value }) => suits(focus, value))) invalid("choices", "A choice is of the wrong type");
    } else if (type === ResponseType.ChannelMessageWithSource) {
      const draft = parseDraft(payload);
      this.original = this.#post(draft, compose(channel.world, draft));
    } else if (type === ResponseType.DeferredChannelMessageWithSource) {
      const draft = parseDraft(payload);
      if ((draft.flags ?? 0) & ~MessageFlags.Ephemeral) invalid("flags", "A deferral takes only the EPHEMERAL flag");
      this.original = this.#post(draft, { flags: MessageFlags.Loading });
    } else if (source) {
      if (type === ResponseType.UpdateMessage) this.#rewrite(source, parseDraft(payload));
      this.original = source;
    }
  }

  #rewrite(message: Message, draft: Draft): void {
    if (message.deleted) refuse("unknownMessage");
    message.edit(compose(message.channel.world, draft, message), draft.allowed_mentions ?? PING_USERS);
  }

  #post(draft: Draft, body: MessageOptions): Message {
    const { channel } = this.act;
    return channel.post(channel.world.application.bot, {
      ...body,
      flags: (body.flags ?? 0) | ((draft.flags ?? 0) & MessageFlags.Ephemeral),
      interaction: this,
      allowedMentions: draft.allowed_mentions ?? PING_USERS,
    });
  }
}
