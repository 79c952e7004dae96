import {
  type APIChannel,
  type APIGuildForumTag,
  type APIOverwrite,
  ChannelType,
  type GatewayChannelModifyDispatchData,
  OverwriteType,
  type VideoQualityMode,
} from "discord-api-types/v10";
import type { Guild } from "./guild.ts";
import type { Invite } from "./invite.ts";
import type { Member } from "./member.ts";
import { Message, type MessageOptions } from "./message.ts";
import { bits, type Permission } from "./permissions.ts";
import type { Role } from "./role.ts";
import { byId, snowflake } from "./snowflake.ts";
import type { Thread } from "./thread.ts";
import type { User } from "./user.ts";
import type { Webhook } from "./webhook.ts";
import type { World } from "./world.ts";

/** The settings of a channel, in Discord's own names. */
interface ChannelSettings {
  topic?: string | null;
  nsfw?: boolean;
  parent_id?: string | null;
  position?: number;
  rate_limit_per_user?: number;
  bitrate?: number;
  user_limit?: number;
  rtc_region?: string | null;
  video_quality_mode?: VideoQualityMode;
  flags?: number;
  available_tags?: APIGuildForumTag[];
}

export interface ChannelOptions extends ChannelSettings {
  id?: string;
  type?: ChannelType;
  overwrites?: APIOverwrite[];
}

/** A channel or thread in the simulated Discord. */
export class Channel {
  readonly kind = "channel";
  readonly id: string;
  readonly type: ChannelType;
  readonly guild: Guild | undefined;
  /** The other party of a direct message channel. */
  readonly recipient: User | undefined;
  readonly overwrites: Map<string, APIOverwrite>;
  readonly settings: ChannelSettings;
  /** Every message that exists here, ephemeral ones included, by ID. */
  readonly store = new Map<string, Message>();
  /** By code. */
  readonly invites = new Map<string, Invite>();
  /** By ID. */
  readonly webhooks = new Map<string, Webhook>();
  /** The permission needed to send messages here. */
  readonly sending: Permission = "SendMessages";
  name: string;
  /** By user ID, while slowmode is on. */
  readonly #lastPostedAt = new Map<string, number>();
  #lastMessageId: string | null = null;
  readonly #world: World;

  constructor(world: World, home: { guild?: Guild; recipient?: User }, name: string, options: ChannelOptions) {
    const { id = world.createId(), type = ChannelType.GuildText, overwrites = [], ...settings } = options;
    this.#world = world;
    this.id = id;
    this.type = type;
    this.name = name;
    this.guild = home.guild;
    this.recipient = home.recipient;
    this.overwrites = new Map(overwrites.map((overwrite) => [overwrite.id, overwrite]));
    const ofType = this.isVoice
      ? { bitrate: 64_000, user_limit: 0, rtc_region: null, rate_limit_per_user: 0 }
      : { topic: null, rate_limit_per_user: 0 };
    this.settings = { position: this.guild?.channels.length, parent_id: null, nsfw: false, ...ofType, ...settings };
    world.channels.set(id, this);
  }

  /** A getter, so that a test matcher that inspects this object does not traverse every other guild. */
  get world(): World {
    return this.#world;
  }

  get mention(): string {
    return `<#${this.id}>`;
  }

  get isVoice(): boolean {
    return this.type === ChannelType.GuildVoice || this.type === ChannelType.GuildStageVoice;
  }

  get holdsOnlyThreads(): boolean {
    return this.type === ChannelType.GuildForum || this.type === ChannelType.GuildMedia;
  }

  get hasSlowmode(): boolean {
    return this.type !== ChannelType.GuildAnnouncement && this.type !== ChannelType.GuildCategory;
  }

  /** Whether slowmode keeps this member from sending another message yet. Deleting a message doesn't reset it. */
  slowsDown(member: Member): boolean {
    const readyAt = (this.#lastPostedAt.get(member.id) ?? 0) + (this.settings.rate_limit_per_user ?? 0) * 1000;
    return this.world.now() < readyAt && !member.user.bot && !member.can("BypassSlowmode", this);
  }

  isThread(): this is Thread {
    return false;
  }

  /** What everyone sees, oldest first. */
  get messages(): Message[] {
    return this.messagesFor(undefined);
  }

  /** What one user sees, their ephemeral messages included. */
  messagesFor(viewer: { id: string } | undefined): Message[] {
    return [...this.store.values()].filter((message) => message.isVisibleTo(viewer)).sort(byId);
  }

  /** Adds a message with no checks. */
  post(author: User, options: MessageOptions): Message {
    const message = new Message(this, author, options);
    this.store.set(message.id, message);
    if (!message.private) this.#lastMessageId = message.id;
    if (this.settings.rate_limit_per_user) this.#lastPostedAt.set(author.id, this.world.now());
    message.announce("create");
    return message;
  }

  /** Adds history, such as `seed(member, "hello", { age: 15 * DAY })`. Only a message sent now is dispatched. */
  seed(author: Member, content: string, { age = 0, pinned = false } = {}): Message {
    if (age === 0) return this.post(author.user, { content, pinned });
    const message = new Message(this, author.user, { id: snowflake(this.world.now() - age), content, pinned });
    this.store.set(message.id, message);
    return message;
  }

  bulkDelete(ids: string[]): void {
    const found = ids.filter((id) => this.store.get(id)?.private === false && this.store.get(id)?.deletable);
    for (const id of found) this.store.delete(id);
    if (found.length === 0) return;
    this.world.dispatch("MESSAGE_DELETE_BULK", { ids: found, channel_id: this.id, guild_id: this.guild?.id });
  }

  overwrite(target: Role | Member, { allow = [], deny = [] }: { allow?: Permission[]; deny?: Permission[] }): void {
    const type = target.kind === "role" ? OverwriteType.Role : OverwriteType.Member;
    this.overwrites.set(target.id, { id: target.id, type, allow: String(bits(allow)), deny: String(bits(deny)) });
    this.announce("CHANNEL_UPDATE");
  }

  edit({ name = this.name, ...settings }: ChannelSettings & { name?: string }): void {
    this.name = name;
    Object.assign(this.settings, settings);
    this.announce("CHANNEL_UPDATE");
  }

  delete(): void {
    for (const member of this.guild?.members ?? []) if (member.voiceChannel === this) member.leaveVoice();
    for (const thread of this.guild?.threads ?? []) if (thread.parent === this) thread.delete();
    for (const child of this.guild?.channels ?? []) {
      if (child.settings.parent_id === this.id) child.edit({ parent_id: null });
    }
    this.world.channels.delete(this.id);
    this.guild?.channels.splice(this.guild.channels.indexOf(this), 1);
    this.announce("CHANNEL_DELETE");
  }

  announce(event: "CHANNEL_CREATE" | "CHANNEL_UPDATE" | "CHANNEL_DELETE"): void {
    this.world.dispatch(event, this.toJSON() as GatewayChannelModifyDispatchData);
  }

  toJSON(): APIChannel {
    const particulars = this.recipient
      ? { recipients: [this.recipient.toJSON()] }
      : {
          guild_id: this.guild?.id,
          name: this.name,
          permission_overwrites: [...this.overwrites.values()],
          last_message_id: this.#lastMessageId,
          ...this.settings,
        };
    return { id: this.id, type: this.type, ...particulars } as APIChannel;
  }
}
