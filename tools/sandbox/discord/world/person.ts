import {
  type APIApplicationCommand,
  type APIApplicationCommandOptionChoice,
  MessageType,
  PollLayoutType,
  StickerFormatType,
} from "discord-api-types/v10";
import {
  type CommandLocation,
  contextCommand,
  explainHidden,
  type OptionValues,
  slashCommand,
} from "../interactions/commands.ts";
import { click, type Locator, select } from "../interactions/components.ts";
import { Reply, type Wait } from "../interactions/reply.ts";
import type { Value } from "../interactions/resolved.ts";
import type { Channel } from "./channel.ts";
import { forbid } from "./errors.ts";
import { Member } from "./member.ts";
import type { Message } from "./message.ts";
import type { Permission } from "./permissions.ts";
import type { Thread } from "./thread.ts";

interface SayOptions {
  channel?: Channel;
  replyTo?: Message;
  files?: File[];
  /** The name of a sticker to send with it. */
  sticker?: string;
}

const DAY = 24 * 60 * 60_000;

/** A member using Discord's client. Each method throws `ClientRefusal` where the client would not allow the action. */
export class Person extends Member {
  /** What their command picker and context menus offer in a channel. */
  commands(channel: Channel = this.guild.general): APIApplicationCommand[] {
    return channel.world.application
      .commandsIn(channel.guild)
      .filter((command) => !explainHidden(command, this, channel));
  }

  /** Runs a slash command by its qualified name, such as "stock buy". */
  async run(name: string, options: OptionValues = {}, how: CommandLocation & Wait = {}): Promise<Reply> {
    return Reply.to(slashCommand(this, name, options, how), how);
  }

  /** Runs a context menu command. */
  async runOn(name: string, target: Member | Message, how: CommandLocation & Wait = {}): Promise<Reply> {
    return Reply.to(contextCommand(this, name, target, how), how);
  }

  /** The suggestions for a half-typed command. The last option given has the focus, unless `focus` names another. */
  async autocomplete(
    name: string,
    options: OptionValues,
    how: CommandLocation & { focus?: string } = {},
  ): Promise<APIApplicationCommandOptionChoice[]> {
    const focus = how.focus ?? Object.keys(options).at(-1) ?? forbid("Autocomplete needs an option");
    const reply = await Reply.to(slashCommand(this, name, { ...options, [focus]: options[focus] ?? "" }, how, focus));
    return reply.interaction.choices;
  }

  async click(message: Message, button: Locator, wait?: Wait): Promise<Reply> {
    return Reply.to(click(this, message, button), wait);
  }

  /** `menu` is needed only if the message has several. */
  async select(message: Message, values: Value | Value[], how: Wait & { menu?: Locator } = {}): Promise<Reply> {
    return Reply.to(select(this, message, values, how.menu), how);
  }

  say(content: string, options: SayOptions = {}): Message {
    const { replyTo, channel = replyTo?.channel ?? this.guild.general, files = [], sticker } = options;
    this.#needToChat(channel);
    if (content.length > 4000) forbid("A message can't be longer than 4,000 characters");
    if (content.trim() === "" && files.length === 0 && !sticker) forbid("A message cannot be empty");
    this.guild.autoMod.screen(this, content, channel);
    const attachments = files.map((file) => channel.world.upload(file));
    const stickers = sticker
      ? [{ id: channel.world.createId(), name: sticker, format_type: StickerFormatType.PNG }]
      : [];
    return channel.post(this.user, { content, replyTo, attachments, stickers });
  }

  /** The forward has no content of its own: the original's is in `message_snapshots`. */
  forward(message: Message, channel: Channel = this.guild.general): Message {
    this.#needToChat(channel);
    const isPlain = message.type === MessageType.Default || message.type === MessageType.Reply || message.interaction;
    if (!isPlain || message.poll || message.private || message.deleted) forbid("That message cannot be forwarded");
    return channel.post(this.user, { forwards: message });
  }

  startPoll(question: string, answers: string[], channel: Channel = this.guild.general): Message {
    this.#needToChat(channel);
    if (question.trim() === "" || question.length > 300) forbid("A poll's question must be 1 to 300 characters long");
    if (answers.length < 1 || answers.length > 10) forbid("A poll must have 1 to 10 answers");
    if (answers.some((text) => text.length > 55)) forbid("A poll's answers can't be longer than 55 characters");
    const poll = {
      question: { text: question },
      answers: answers.map((text, index) => ({ answer_id: index + 1, poll_media: { text } })),
      expiry: new Date(this.guild.world.now() + DAY).toISOString(),
      allow_multiselect: false,
      layout_type: PollLayoutType.Default,
    };
    return channel.post(this.user, { poll });
  }

  /** The title is the thread's name, and is no part of its first message. */
  startPost(forum: Channel, title: string, content: string): Thread {
    this.#need("SendMessages", forum);
    if (!forum.holdsOnlyThreads) forbid(`#${forum.name} is not a forum`);
    if (title.trim() === "" || title.length > 100) forbid("A post's title must be 1 to 100 characters long");
    if (content.trim() === "") forbid("A post needs a first message");
    this.guild.autoMod.screen(this, `${title}\n${content}`, forum);
    return this.guild.addThread(forum, title, { by: this, message: { content } });
  }

  editMessage(message: Message, content: string): void {
    const isOwnText = message.author === this.user && !message.poll && !message.toJSON().message_snapshots;
    if (!isOwnText || message.deleted) forbid(`${this.name} cannot edit that message`);
    if (content.trim() === "" || content.length > 4000) forbid("A message must be 1 to 4,000 characters long");
    this.guild.autoMod.screen(this, content, message.channel);
    message.edit(content);
  }

  react(message: Message, emoji: string): void {
    this.#need(message.reactions.emojis.includes(emoji) ? "ReadMessageHistory" : "AddReactions", message.channel);
    if (message.private || message.deleted) forbid("You can't react to that message");
    if (message.channel.isThread() && message.channel.archived) forbid(`#${message.channel.name} is archived`);
    message.reactions.add(emoji, this.user);
  }

  unreact(message: Message, emoji: string): void {
    message.reactions.remove(emoji, this.user);
  }

  #needToChat(channel: Channel): void {
    this.#need(channel.sending, channel);
    if (channel.holdsOnlyThreads) forbid(`#${channel.name} only allows posts`);
    if (channel.isThread() && channel.locksOut(this)) forbid(`#${channel.name} is locked`);
    if (channel.slowsDown(this)) forbid(`#${channel.name} is in slowmode`);
  }

  #need(permission: Permission, channel: Channel): void {
    if (channel.recipient === this.user) return;
    if (channel.guild !== this.guild || !this.present) forbid(`${this.name} is not in that server`);
    if (this.pending) forbid(`${this.name} has not passed screening`);
    if (!this.can(permission, channel)) forbid(`${this.name} lacks ${permission} in #${channel.name}`);
  }
}
