import {
  type APIApplicationCommandPermission,
  type APIEmoji,
  type APIGuild,
  type APIIncidentsData,
  ChannelType,
  type GatewayGuildCreateDispatchData,
  GuildFeature,
  GuildPremiumTier,
  Locale,
} from "discord-api-types/v10";
import { Actions } from "./actions.ts";
import { type AuditAction, type AuditDetails, type AuditEntry, AuditLog } from "./audit-log.ts";
import { AutoMod, type AutoModHit, triggerAutoMod } from "./auto-mod.ts";
import { Channel, type ChannelOptions } from "./channel.ts";
import type { DispatchData, LogEntry, Violation } from "./events.ts";
import { Faults } from "./faults.ts";
import type { JoinOptions, Member } from "./member.ts";
import { Person } from "./person.ts";
import { BOT_PERMISSIONS, EVERYONE_PERMISSIONS, GUILD_DEFAULTS, MODERATOR_PERMISSIONS } from "./presets.ts";
import { Role, type RoleOptions } from "./role.ts";
import { Roster } from "./roster.ts";
import { Thread, type ThreadOptions } from "./thread.ts";
import { User, type UserOptions } from "./user.ts";
import type { World } from "./world.ts";

export interface GuildOptions {
  /**
   * A fixed ID for the guild. Its initial roles, channels and members derive theirs from it, so saved data stays valid.
   */
  id?: string;
  name?: string;
}

/** Who did something, and why. By default the owner, for no stated reason. */
export interface Cause {
  by?: Member;
  reason?: string;
}

/** A server in the simulated Discord, with a few members, roles and channels to start with. */
export class Guild {
  readonly id: string;
  name: string;
  /** Lowest first, so that a role's index is its position. */
  readonly roles: Role[] = [];
  readonly channels: Channel[] = [];
  /** By user ID. */
  readonly bans = new Map<string, { user: User; reason: string | null }>();
  /** By ID. */
  readonly emojis = new Map<string, APIEmoji & { id: string }>();
  readonly auditEntries = new AuditLog(this);
  readonly autoMod = new AutoMod(this);
  /** Server Settings → Integrations, by command or application ID. The bot can read them; the picker ignores them. */
  readonly commandPermissions = new Map<string, APIApplicationCommandPermission[]>();
  /** Faults that hit only the REST calls that concern this guild. */
  readonly faults = new Faults();
  readonly everyone: Role;
  readonly modRole: Role;
  readonly botRole: Role;
  readonly adminRole: Role;
  owner: Person;
  readonly admin: Person;
  readonly mod: Person;
  readonly member: Person;
  readonly bot: Person;
  readonly general: Channel;
  readonly modLog: Channel;
  readonly voice: Channel;
  /** Only a Community server has stage channels. */
  isCommunity = false;
  /** The boost level, which sets the maximum bitrate of voice channels. */
  premiumTier: GuildPremiumTier = GuildPremiumTier.None;
  /** Words that Discord refuses in channel names, as it does for servers in Server Discovery. It publishes no list. */
  readonly disallowedWords: string[] = [];
  locale: Locale = Locale.EnglishUS;
  /** Discord's security actions, once any has been set. */
  incidents: APIIncidentsData | null = null;
  readonly #people = new Roster();
  readonly #threads: Thread[] = [];
  readonly #world: World;

  constructor(world: World, { id, name = "Sandbox" }: GuildOptions) {
    this.#world = world;
    this.id = id ?? world.createId();
    this.name = name;
    let last = BigInt(this.id);
    const next = (): { id: string } => ({ id: id ? String(++last) : world.createId() });
    const { bot } = world.application;
    this.everyone = this.addRole("@everyone", { id: this.id, permissions: EVERYONE_PERMISSIONS });
    this.adminRole = this.addRole("Admins", { ...next(), permissions: ["Administrator"], color: 0xe67e22 });
    this.botRole = this.addRole(bot.name, { ...next(), permissions: BOT_PERMISSIONS, managed: true });
    this.modRole = this.addRole("Moderators", { ...next(), permissions: MODERATOR_PERMISSIONS, color: 0x3498db });
    this.owner = this.addMember("owner", next());
    this.admin = this.addMember("admin", { ...next(), roles: [this.adminRole] });
    this.mod = this.addMember("mod", { ...next(), roles: [this.modRole] });
    this.member = this.addMember("member", next());
    this.bot = this.addMember(bot, { roles: [this.botRole] });
    this.general = this.addChannel("general", next());
    this.modLog = this.addChannel("mod-log", next());
    this.voice = this.addChannel("Lounge", { ...next(), type: ChannelType.GuildVoice });
    world.guilds.set(this.id, this);
    world.dispatch("GUILD_CREATE", this.toGatewayJSON());
  }

  /** A getter, so that a test matcher that inspects this object does not traverse every other guild. */
  get world(): World {
    return this.#world;
  }

  /** The current members. */
  get members(): Person[] {
    return this.#people.present;
  }

  get invitesPaused(): boolean {
    return Date.parse(this.incidents?.invites_disabled_until ?? "") > this.world.now();
  }

  get threads(): Thread[] {
    return this.#threads.filter(({ id }) => this.world.channels.has(id));
  }

  /** The active threads that the bot can see. */
  get activeThreads(): Thread[] {
    return this.threads.filter((thread) => !thread.archived && this.bot.can("ViewChannel", thread));
  }

  /** Who did what to whom, oldest first. */
  get auditLog(): AuditEntry[] {
    return this.auditEntries.summary;
  }

  get log(): LogEntry[] {
    return this.world.log.filter((entry) => entry.guildId === this.id);
  }

  get violations(): Violation[] {
    return this.world.violations.filter((violation) => violation.guildId === this.id);
  }

  /** Up to `limit` members, in ascending order of ID. */
  membersAfter(id: string, limit: number): Person[] {
    return this.#people.presentAfter(id, limit);
  }

  memberById(id: string): Person | undefined {
    const person = this.#people.get(id);
    return person?.present ? person : undefined;
  }

  roleById(id: string): Role | undefined {
    return this.roles.find((role) => role.id === id);
  }

  /** Whether the user was ever added to this guild, as a member or not. */
  knows(userId: string): boolean {
    return this.#people.get(userId) !== undefined;
  }

  /** Someone who has not joined: a new account by name, or an existing one. */
  addUser(who: string | User, options?: UserOptions): Person {
    const user = typeof who === "string" ? new User(this.world, who, options) : who;
    return this.#people.get(user.id) ?? this.#people.add(new Person(this, user));
  }

  addMember(who: string | User, options: UserOptions & JoinOptions = {}): Person {
    const person = this.addUser(who, options);
    person.join(options);
    return person;
  }

  /** A new role starts at the bottom, just above @everyone. */
  addRole(name: string, options: RoleOptions = {}): Role {
    const role = new Role(this, name, options);
    this.roles.splice(1, 0, role);
    this.dispatch("GUILD_ROLE_CREATE", { guild_id: this.id, role: role.toJSON() });
    if (this.#announced) this.announceRolesFrom(2);
    return role;
  }

  /** Adding or deleting a role changes the position of every role above it. */
  announceRolesFrom(position: number): void {
    for (const role of this.roles.slice(position)) role.edit({});
  }

  addChannel(name: string, options: ChannelOptions = {}): Channel {
    const channel = new Channel(this.world, { guild: this }, name, options);
    this.channels.push(channel);
    if (this.#announced) channel.announce("CHANNEL_CREATE");
    return channel;
  }

  /** In a forum it is a post, whose first message repeats its name. */
  addThread(parent: Channel, name: string, { by = this.owner, ...options }: ThreadOptions = {}): Thread {
    const thread = new Thread(parent, name, { by, ...options });
    this.#threads.push(thread);
    return thread;
  }

  /** Acts as this person would in Discord's menus, or as another bot: `guild.as(guild.mod, "Spam").kick(member)`. */
  as(by: Member, reason?: string): Actions {
    return new Actions(this, by, reason);
  }

  /** Discord's AutoMod blocks a message from this member. */
  triggerAutoMod(member: Member, content: string, hit: AutoModHit = {}): void {
    triggerAutoMod(member, content, hit);
  }

  ban({ user }: { user: User }, cause: Cause = {}): void {
    if (this.bans.has(user.id)) return;
    this.bans.set(user.id, { user, reason: cause.reason ?? null });
    this.dispatch("GUILD_BAN_ADD", { guild_id: this.id, user: user.toJSON() });
    this.memberById(user.id)?.leave();
    this.audit("MemberBanAdd", user, cause);
  }

  unban({ user }: { user: User }, cause: Cause = {}): void {
    if (!this.bans.delete(user.id)) return;
    this.dispatch("GUILD_BAN_REMOVE", { guild_id: this.id, user: user.toJSON() });
    this.audit("MemberBanRemove", user, cause);
  }

  kick(member: Member, cause: Cause = {}): void {
    member.leave();
    this.audit("MemberKick", member, cause);
  }

  /** Kicks the bot. */
  removeBot(): void {
    this.bot.leave();
  }

  /** Invites the bot again after `removeBot`. */
  addBot(): void {
    this.bot.join({ roles: [this.botRole] });
    this.dispatch("GUILD_CREATE", this.toGatewayJSON());
  }

  audit(action: AuditAction, target: { id: string } | null, cause: Cause, details: AuditDetails = {}): void {
    const { by = this.owner, reason } = cause;
    this.auditEntries.add({ action, actorId: by.id, targetId: target?.id ?? null, reason, ...details });
  }

  /** Changes made before GUILD_CREATE are not dispatched, since that event includes them. */
  dispatch<Name extends keyof DispatchData>(name: Name, data: DispatchData[Name]): void {
    if (this.#announced) this.world.dispatch(name, data);
  }

  get #announced(): boolean {
    return this.world.guilds.get(this.id) === this;
  }

  toJSON(): APIGuild {
    return {
      ...GUILD_DEFAULTS,
      id: this.id,
      name: this.name,
      owner_id: this.owner.id,
      roles: this.roles.map((role) => role.toJSON()),
      emojis: [...this.emojis.values()],
      features: this.isCommunity ? [GuildFeature.Community] : [],
      incidents_data: this.incidents,
      premium_tier: this.premiumTier,
      preferred_locale: this.locale,
      system_channel_id: this.general.id,
    };
  }

  /** The data of GUILD_CREATE. */
  toGatewayJSON(): GatewayGuildCreateDispatchData {
    const { members } = this;
    return {
      ...this.toJSON(),
      joined_at: this.bot.joinedAt.toISOString(),
      large: members.length > 250,
      member_count: members.length,
      members: members.map((member) => member.toJSON()),
      channels: this.channels.map((channel) => channel.toJSON()) as GatewayGuildCreateDispatchData["channels"],
      voice_states: members.filter((member) => member.voiceChannel).map((member) => member.voiceState()),
      threads: this.activeThreads.map((thread) => thread.toJSON()) as GatewayGuildCreateDispatchData["threads"],
      presences: [],
      stage_instances: [],
      guild_scheduled_events: [],
      soundboard_sounds: [],
    };
  }
}
