import {
  type APIAttachment,
  type APIEmbed,
  type APIMessage,
  type APIMessageSnapshot,
  type APIMessageTopLevelComponent,
  type APIPoll,
  type APIStickerItem,
  type GatewayMessageCreateDispatchData,
  MessageFlags,
  MessageReferenceType,
  MessageType,
} from "discord-api-types/v10";
import type { Interaction } from "../interactions/interaction.ts";
import type { Channel } from "./channel.ts";
import { displayedText, embedText, flatten, getCaption } from "./components.ts";
import { type AllowedMentions, findMentions, type Mentions, PING_ALL } from "./mentions.ts";
import { Reactions } from "./reactions.ts";
import { getSnowflakeTime } from "./snowflake.ts";
import type { User } from "./user.ts";

export type MessageBody = Pick<Message, "content" | "embeds" | "components" | "attachments" | "flags">;

export interface MessageOptions extends Partial<MessageBody> {
  id?: string;
  /** Set for a system message. */
  type?: MessageType;
  pinned?: boolean;
  nonce?: string | number;
  replyTo?: Message;
  /** The message that this one forwards. */
  forwards?: Message;
  poll?: APIPoll;
  stickers?: APIStickerItem[];
  interaction?: Interaction;
  allowedMentions?: AllowedMentions;
}

/** What a bot without the message content intent gets in place of these fields. */
export const HIDDEN_CONTENT = {
  content: "",
  embeds: [],
  attachments: [],
  components: [],
  poll: undefined,
  message_snapshots: undefined,
};

const UNDELETABLE: ReadonlySet<MessageType> = new Set([
  MessageType.RecipientAdd,
  MessageType.RecipientRemove,
  MessageType.Call,
  MessageType.ChannelNameChange,
  MessageType.ChannelIconChange,
  MessageType.ThreadStarterMessage,
]);

/** A live message: its fields follow every edit. */
export class Message {
  readonly kind = "message";
  readonly id: string;
  readonly type: MessageType;
  readonly channel: Channel;
  readonly author: User;
  readonly pinned: boolean;
  readonly nonce: string | number | undefined;
  readonly replyTo: Message | undefined;
  /** The interaction that this message answers. */
  readonly interaction: Interaction | undefined;
  readonly reactions: Reactions = new Reactions(this);
  readonly poll: APIPoll | undefined;
  readonly stickers: APIStickerItem[];
  /** A snapshot of the forwarded message. */
  readonly #forward: (Pick<APIMessage, "message_reference"> & { message_snapshots: APIMessageSnapshot[] }) | undefined;
  content: string;
  embeds: APIEmbed[];
  components: APIMessageTopLevelComponent[];
  attachments: APIAttachment[];
  flags: number;
  editedAt: Date | undefined;
  #mentions: Mentions;

  constructor(channel: Channel, author: User, options: MessageOptions) {
    this.id = options.id ?? channel.world.createId();
    this.type =
      options.type ?? (options.replyTo ? MessageType.Reply : (options.interaction?.messageType ?? MessageType.Default));
    this.channel = channel;
    this.author = author;
    this.pinned = options.pinned ?? false;
    this.nonce = options.nonce;
    this.replyTo = options.replyTo;
    this.interaction = options.interaction;
    this.content = options.content ?? "";
    this.embeds = options.embeds ?? [];
    this.components = options.components ?? [];
    this.attachments = options.attachments ?? [];
    this.flags = (options.flags ?? 0) | (options.forwards ? MessageFlags.HasSnapshot : 0);
    this.poll = options.poll;
    this.stickers = options.stickers ?? [];
    const { forwards } = options;
    this.#forward = forwards && {
      message_reference: {
        type: MessageReferenceType.Forward,
        message_id: forwards.id,
        channel_id: forwards.channel.id,
        guild_id: forwards.channel.guild?.id,
      },
      // Snapshots do not nest, so forwarding a forward passes on the original.
      message_snapshots: forwards.toJSON().message_snapshots ?? [snapshot(forwards.toJSON())],
    };
    this.#mentions = this.#findMentions(options.allowedMentions);
  }

  /** All that a reader sees: content, embeds and components, one to a line. */
  get text(): string {
    const captions = flatten(this.components).map(getCaption);
    return [this.content, ...this.embeds.flatMap(embedText), ...captions].filter(Boolean).join("\n");
  }

  /** The IDs of the users and roles that it pings, and "everyone". */
  get pinged(): string[] {
    const { users, roleIds, everyone } = this.#mentions;
    return [...users.map((user) => user.id), ...roleIds, ...(everyone ? ["everyone"] : [])];
  }

  get private(): boolean {
    return (this.flags & MessageFlags.Ephemeral) !== 0;
  }

  /** Still shows "thinking". */
  get loading(): boolean {
    return (this.flags & MessageFlags.Loading) !== 0;
  }

  /** Was published to the servers that follow its announcement channel. */
  get published(): boolean {
    return (this.flags & MessageFlags.Crossposted) !== 0;
  }

  get deletable(): boolean {
    return !UNDELETABLE.has(this.type);
  }

  get deleted(): boolean {
    return !this.channel.store.has(this.id);
  }

  isVisibleTo(viewer: { id: string } | undefined): boolean {
    return !this.private || this.interaction?.user.id === viewer?.id;
  }

  edit(changes: string | Partial<MessageBody>, allowedMentions?: AllowedMentions): void {
    if (!this.loading) this.editedAt = new Date(this.channel.world.now());
    const body = typeof changes === "string" ? { content: changes } : changes;
    Object.assign(this, body);
    if ("content" in body || "components" in body) this.#mentions = this.#findMentions(allowedMentions);
    this.announce("update");
  }

  /** Discord adds a link's preview a moment after the message, in an update that does not count as an edit. */
  addPreview(preview: APIEmbed): void {
    this.embeds = [...this.embeds, preview];
    this.announce("update");
  }

  delete(): void {
    this.channel.store.delete(this.id);
    this.announce("delete");
  }

  announce(action: "create" | "update" | "delete"): void {
    const { world, guild, id: channel_id } = this.channel;
    if (this.private && this.interaction) {
      const userId = this.interaction.user.id;
      world.events.emit("ephemeral", { action, userId, guildId: guild?.id, message: this.toJSON() });
    } else if (action === "delete") {
      world.dispatch("MESSAGE_DELETE", { id: this.id, channel_id, guild_id: guild?.id });
    } else {
      world.dispatch(action === "create" ? "MESSAGE_CREATE" : "MESSAGE_UPDATE", this.#toDispatch());
    }
  }

  toJSON(): APIMessage {
    const { replyTo, interaction, channel } = this;
    // Discord lists no attachment that an embed or a component shows.
    const shown = JSON.stringify([this.embeds, this.components]);
    return {
      id: this.id,
      type: this.type,
      channel_id: channel.id,
      author: this.author.toJSON(),
      content: this.content,
      embeds: this.embeds,
      components: this.components,
      attachments: this.attachments.filter(({ url }) => !shown.includes(url)),
      flags: this.flags,
      timestamp: new Date(getSnowflakeTime(this.id)).toISOString(),
      edited_timestamp: this.editedAt?.toISOString() ?? null,
      tts: false,
      pinned: this.pinned,
      nonce: this.nonce,
      mentions: this.#mentions.users.map((user) => user.toJSON()),
      mention_roles: this.#mentions.roleIds,
      mention_everyone: this.#mentions.everyone,
      reactions: this.reactions.toJSON(),
      ...this.#forward,
      ...(this.poll && { poll: this.poll }),
      ...(this.stickers.length > 0 && { sticker_items: this.stickers }),
      ...(replyTo && {
        message_reference: { message_id: replyTo.id, channel_id: channel.id, guild_id: channel.guild?.id },
        referenced_message: replyTo.deleted ? null : { ...replyTo.toJSON(), referenced_message: undefined },
      }),
      ...(channel.webhooks.has(this.author.id) && { webhook_id: this.author.id }),
      ...(interaction && {
        application_id: this.author.id,
        webhook_id: this.author.id,
        interaction_metadata: interaction.metadata,
      }),
    };
  }

  #toDispatch(): GatewayMessageCreateDispatchData {
    const { guild } = this.channel;
    const message = this.toJSON();
    return {
      ...message,
      guild_id: guild?.id,
      channel_type: this.channel.type as GatewayMessageCreateDispatchData["channel_type"],
      member: guild?.memberById(this.author.id)?.toPartialJSON(),
      mentions: message.mentions.map((user) => ({ ...user, member: guild?.memberById(user.id)?.toPartialJSON() })),
    };
  }

  #findMentions(allowed: AllowedMentions = PING_ALL): Mentions {
    const text = [this.content, ...displayedText(this.components)].join("\n");
    return findMentions(text, allowed, { channel: this.channel, author: this.author, repliedTo: this.replyTo?.author });
  }
}

/** The fields that Discord copies into a forward. The author is not one of them. */
function snapshot(original: APIMessage): APIMessageSnapshot {
  const { type, content, embeds, attachments, timestamp, edited_timestamp, flags } = original;
  const { mentions, mention_roles, sticker_items, components } = original;
  const body = { type, content, embeds, attachments, timestamp, edited_timestamp, flags };
  return { message: { ...body, mentions, mention_roles, sticker_items, components } };
}
