import type { APIGuildMember, APIVoiceState, GuildMemberFlags } from "discord-api-types/v10";
import type { Channel } from "./channel.ts";
import { forbid } from "./errors.ts";
import type { Guild } from "./guild.ts";
import type { Message } from "./message.ts";
import { bits, computePermissions, hasAll, type Permission } from "./permissions.ts";
import type { Role } from "./role.ts";
import type { User } from "./user.ts";

export interface JoinOptions {
  roles?: readonly Role[];
  /** Has yet to pass membership screening. */
  pending?: boolean;
  joinedAt?: number;
}

export type MemberChanges = Partial<Pick<Member, "nick" | "avatar" | "roles" | "pending" | "timeoutUntil">>;

type VoiceFlags = Pick<APIVoiceState, "mute" | "deaf" | "self_mute" | "self_deaf">;

/** A user in the context of one guild. The same object represents them before they join and after they leave. */
export class Member {
  readonly kind = "member";
  readonly id: string;
  readonly user: User;
  readonly guild: Guild;
  present = false;
  pending = false;
  joinedAt: Date;
  nick: string | null = null;
  /** The hash of their avatar in this guild. */
  avatar: string | null = null;
  roles = new Set<Role>();
  timeoutUntil: Date | null = null;
  voiceChannel: Channel | undefined;
  readonly #voice: VoiceFlags = { mute: false, deaf: false, self_mute: false, self_deaf: false };
  readonly #voiceSession: string;

  constructor(guild: Guild, user: User) {
    this.id = user.id;
    this.user = user;
    this.guild = guild;
    this.joinedAt = new Date(guild.world.now());
    this.#voiceSession = guild.world.createId();
  }

  get name(): string {
    return this.user.name;
  }

  get mention(): string {
    return `<@${this.id}>`;
  }

  get banned(): boolean {
    return this.guild.bans.has(this.id);
  }

  get timedOut(): boolean {
    return this.timeoutUntil !== null && this.timeoutUntil.getTime() > this.guild.world.now();
  }

  /** The direct messages that the bot sent them. */
  get dms(): Message[] {
    return this.user.dm.messages.filter((message) => message.author !== this.user);
  }

  /** The position of their highest role. The owner outranks every role. */
  get rank(): number {
    return this.id === this.guild.owner.id
      ? Infinity
      : Math.max(0, ...this.roles.values().map((role) => role.position));
  }

  permissions(channel?: Channel): bigint {
    return computePermissions(this, channel);
  }

  can(permission: Permission, channel?: Channel): boolean {
    if (channel?.isThread() && !channel.admits(this)) return false;
    return hasAll(this.permissions(channel), bits([permission]));
  }

  closeDms(): void {
    this.user.acceptsDms = false;
  }

  setLocale(locale: User["locale"]): void {
    this.user.locale = locale;
  }

  join({ roles = [], pending = false, joinedAt = this.guild.world.now() }: JoinOptions = {}): void {
    if (this.banned || this.present) forbid(`${this.name} is ${this.banned ? "banned" : "already a member"}`);
    if (this.guild.invitesPaused && !this.user.bot) forbid("Invites to this server are paused");
    Object.assign(this, { present: true, pending, roles: new Set(roles), joinedAt: new Date(joinedAt) });
    this.guild.dispatch("GUILD_MEMBER_ADD", { ...this.toJSON(), guild_id: this.guild.id });
  }

  passScreening(): void {
    this.edit({ pending: false });
  }

  /** Removes their roles and nickname. A timeout remains, as on Discord. */
  leave(): void {
    if (!this.present) return;
    this.leaveVoice();
    Object.assign(this, { present: false, roles: new Set(), nick: null });
    const { world, id } = this.guild;
    if (this.id === this.guild.bot.id) world.dispatch("GUILD_DELETE", { id });
    else world.dispatch("GUILD_MEMBER_REMOVE", { guild_id: id, user: this.user.toJSON() });
  }

  addRole(role: Role): void {
    if (!this.roles.has(role)) this.edit({ roles: new Set([...this.roles, role]) });
  }

  removeRole(role: Role): void {
    if (this.roles.has(role)) this.edit({ roles: this.roles.difference(new Set([role])) });
  }

  edit(changes: MemberChanges): void {
    Object.assign(this, changes);
    this.guild.dispatch("GUILD_MEMBER_UPDATE", {
      ...this.toJSON(),
      avatar: this.avatar,
      banner: null,
      guild_id: this.guild.id,
    });
  }

  /** Joins a voice channel, or moves to it. */
  joinVoice(channel: Channel = this.guild.voice, flags: Partial<VoiceFlags> = {}): void {
    if (!channel.isVoice) forbid(`#${channel.name} is not a voice channel`);
    this.voiceChannel = channel;
    Object.assign(this.#voice, flags);
    this.guild.dispatch("VOICE_STATE_UPDATE", this.voiceState());
  }

  leaveVoice(): void {
    if (!this.voiceChannel) return;
    this.voiceChannel = undefined;
    this.guild.dispatch("VOICE_STATE_UPDATE", this.voiceState());
  }

  voiceState(): APIVoiceState {
    return {
      ...this.#voice,
      guild_id: this.guild.id,
      channel_id: this.voiceChannel?.id ?? null,
      user_id: this.id,
      member: this.toJSON(),
      session_id: this.#voiceSession,
      self_video: false,
      suppress: false,
      request_to_speak_timestamp: null,
    };
  }

  toPartialJSON(): Omit<APIGuildMember, "user"> {
    return {
      nick: this.nick,
      avatar: this.avatar,
      roles: [...this.roles].map((role) => role.id),
      joined_at: this.joinedAt.toISOString(),
      premium_since: null,
      pending: this.pending,
      communication_disabled_until: this.timeoutUntil?.toISOString() ?? null,
      flags: 0 as GuildMemberFlags,
      deaf: this.#voice.deaf,
      mute: this.#voice.mute,
    };
  }

  toJSON(): APIGuildMember {
    return { ...this.toPartialJSON(), user: this.user.toJSON() };
  }
}
