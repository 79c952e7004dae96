import { type APIChannel, type APIThreadChannel, ChannelType, MessageType } from "discord-api-types/v10";
import { Channel } from "./channel.ts";
import { forbid } from "./errors.ts";
import type { Member } from "./member.ts";
import type { Message, MessageOptions } from "./message.ts";
import type { Permission } from "./permissions.ts";
import { getSnowflakeTime } from "./snowflake.ts";
import type { User } from "./user.ts";

export interface ThreadOptions {
  /** By default the guild's owner. */
  by?: Member;
  private?: boolean;
  /** The message that it starts from, whose ID it takes. */
  from?: Message;
  /** The first message of a forum post. By default it repeats the title. */
  message?: MessageOptions;
  /** The IDs of a forum post's tags. */
  tags?: string[];
}

const PUBLIC_TYPES: Partial<Record<ChannelType, ChannelType>> = {
  [ChannelType.GuildText]: ChannelType.PublicThread,
  [ChannelType.GuildAnnouncement]: ChannelType.AnnouncementThread,
  [ChannelType.GuildForum]: ChannelType.PublicThread,
  [ChannelType.GuildMedia]: ChannelType.PublicThread,
};

/** A thread or forum post. It has no overwrites of its own, and is in no list of channels. */
export class Thread extends Channel {
  override readonly sending: Permission = "SendMessagesInThreads";
  readonly parent: Channel;
  readonly starter: Member;
  /** When each member joined it, by user ID. */
  readonly members = new Map<string, Date>();
  readonly tags: string[];
  archived = false;
  /** When it was last archived or reopened. */
  archiveChangedAt: Date;
  locked = false;

  constructor(parent: Channel, name: string, options: ThreadOptions & { by: Member }) {
    const { by, private: isPrivate, from, message = { content: name }, tags = [] } = options;
    if (isPrivate && (from || parent.type !== ChannelType.GuildText)) forbid("That thread cannot be private");
    const publicType = PUBLIC_TYPES[parent.type] ?? forbid(`#${parent.name} holds no threads`);
    super(parent.world, parent, name, { id: from?.id, type: isPrivate ? ChannelType.PrivateThread : publicType });
    this.parent = parent;
    this.starter = by;
    this.tags = tags;
    this.archiveChangedAt = new Date(getSnowflakeTime(this.id));
    this.members.set(by.id, new Date(this.world.now()));
    if (by.guild.bot.can("ViewChannel", this)) {
      by.guild.dispatch("THREAD_CREATE", { ...(this.toJSON() as APIThreadChannel), newly_created: true });
    }
    if (from) this.post(by.user, { type: MessageType.ThreadStarterMessage });
    else if (parent.holdsOnlyThreads) this.post(by.user, { ...message, id: this.id });
  }

  override isThread(): this is Thread {
    return true;
  }

  /** Whether a member who can see the parent channel can also see this thread. */
  admits(member: Member): boolean {
    const isOpen = this.type !== ChannelType.PrivateThread || this.members.has(member.id);
    return isOpen || member.can("ManageThreads", this.parent);
  }

  locksOut(member: Member): boolean {
    return this.locked && !member.can("ManageThreads", this.parent);
  }

  add({ id }: { id: string }): void {
    if (this.members.has(id)) return;
    this.members.set(id, new Date(this.world.now()));
    if (id === this.world.application.id) this.announce("CHANNEL_CREATE");
  }

  set(changes: Partial<Pick<Thread, "archived" | "locked">>): void {
    if (changes.archived !== undefined) this.archiveChangedAt = new Date(this.world.now());
    Object.assign(this, changes);
    this.announce("CHANNEL_UPDATE");
  }

  /**
   * A message unarchives the thread and adds its author and mentioned users. Interaction replies are not known to do
   * so.
   */
  override post(author: User, options: MessageOptions): Message {
    if (!options.interaction) {
      if (this.archived) this.set({ archived: false });
      const mentioned = [...(options.content ?? "").matchAll(/<@!?(\d+)>/g)].map(([, id = ""]) => ({ id }));
      for (const user of [author, ...mentioned]) this.add(user);
    }
    return super.post(author, options);
  }

  override delete(): void {
    this.world.channels.delete(this.id);
    this.announce("CHANNEL_DELETE");
  }

  override announce(event: Parameters<Channel["announce"]>[0]): void {
    const { guild } = this.starter;
    if (!guild.bot.can("ViewChannel", this)) return;
    const thread = this.toJSON() as APIThreadChannel;
    if (event === "CHANNEL_CREATE") guild.dispatch("THREAD_CREATE", thread);
    else if (event === "CHANNEL_UPDATE") guild.dispatch("THREAD_UPDATE", thread);
    else
      guild.dispatch("THREAD_DELETE", {
        id: this.id,
        guild_id: guild.id,
        parent_id: this.parent.id,
        type: thread.type,
      });
  }

  override toJSON(): APIChannel {
    const { id, type, name, archived, locked, starter } = this;
    const archive_timestamp = this.archiveChangedAt.toISOString();
    const thread_metadata = { archived, locked, archive_timestamp, auto_archive_duration: 1440 };
    const place = { guild_id: starter.guild.id, parent_id: this.parent.id };
    const settings = { applied_tags: this.tags, rate_limit_per_user: this.settings.rate_limit_per_user };
    return { id, type, name, ...place, owner_id: starter.id, thread_metadata, ...settings } as APIChannel;
  }
}
