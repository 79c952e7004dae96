import { type APIOverwrite, OverwriteType } from "discord-api-types/v10";
import { type AuditAction, type AuditDetails, listChanges } from "./audit-log.ts";
import type { Channel, ChannelOptions } from "./channel.ts";
import type { Cause, Guild } from "./guild.ts";
import { Invite, type InviteTerms } from "./invite.ts";
import type { Member, MemberChanges } from "./member.ts";
import type { Message } from "./message.ts";
import type { Person } from "./person.ts";
import type { Role, RoleOptions } from "./role.ts";
import type { Thread } from "./thread.ts";

type ThreadChanges = Parameters<Thread["set"]>[0] & { name?: string; slowmode?: number };

/**
 * What someone does in Discord's menus or through the API, with the gateway events and audit log entries that follow.
 * It checks no permissions: the REST routes check the bot's before they call it.
 */
export class Actions {
  readonly #guild: Guild;
  readonly #by: Member;
  readonly #reason: string | undefined;

  constructor(guild: Guild, by: Member, reason: string | undefined) {
    this.#guild = guild;
    this.#by = by;
    this.#reason = reason;
  }

  ban(person: Member): void {
    this.#guild.ban(person, this.#cause);
  }

  unban(person: Member): void {
    this.#guild.unban(person, this.#cause);
  }

  kick(member: Member): void {
    this.#guild.kick(member, this.#cause);
  }

  timeOut(member: Member, milliseconds: number): void {
    this.editMember(member, { timeoutUntil: new Date(this.#guild.world.now() + milliseconds) });
  }

  removeTimeout(member: Member): void {
    this.editMember(member, { timeoutUntil: null });
  }

  addRole(member: Member, role: Role): void {
    if (!member.roles.has(role)) this.editMember(member, { roles: member.roles.union(new Set([role])) });
  }

  removeRole(member: Member, role: Role): void {
    if (member.roles.has(role)) this.editMember(member, { roles: member.roles.difference(new Set([role])) });
  }

  editMember(member: Member, changes: MemberChanges): void {
    const before = { profile: getAuditedFields(member), roles: member.roles };
    member.edit(changes);
    this.#auditChanges("MemberUpdate", member, before.profile, getAuditedFields(member));
    const roleChanges = [
      { key: "$add", new_value: listRoles(member.roles.difference(before.roles)) },
      { key: "$remove", new_value: listRoles(before.roles.difference(member.roles)) },
    ].filter(({ new_value }) => new_value.length > 0);
    if (roleChanges.length > 0) this.#audit("MemberRoleUpdate", member, { changes: roleChanges });
  }

  /** Deleting one's own message leaves no entry, and neither does a bot deleting a single message. */
  deleteMessage(message: Message): void {
    message.delete();
    if (message.author === this.#by.user || this.#by.user.bot) return;
    this.#audit("MessageDelete", message.author, { options: { channel_id: message.channel.id, count: "1" } });
  }

  deleteMessages(channel: Channel, ids: string[]): void {
    channel.bulkDelete(ids);
    this.#audit("MessageBulkDelete", channel, { options: { count: String(ids.length) } });
  }

  createRole(name: string, options?: RoleOptions): Role {
    const role = this.#guild.addRole(name, options);
    this.#auditChanges("RoleCreate", role, {}, role.toJSON());
    return role;
  }

  editRole(role: Role, changes: Parameters<Role["edit"]>[0]): void {
    const before = role.toJSON();
    role.edit(changes);
    this.#auditChanges("RoleUpdate", role, before, role.toJSON());
  }

  deleteRole(role: Role): void {
    const before = role.toJSON();
    role.delete();
    this.#auditChanges("RoleDelete", role, before, {});
  }

  createChannel(name: string, options?: ChannelOptions): Channel {
    const channel = this.#guild.addChannel(name, options);
    this.#auditChanges("ChannelCreate", channel, {}, channel.toJSON());
    return channel;
  }

  editChannel(channel: Channel, changes: Parameters<Channel["edit"]>[0], overwrites?: readonly APIOverwrite[]): void {
    const before = channel.toJSON();
    if (overwrites) channel.overwrites.clear();
    for (const overwrite of overwrites ?? []) channel.overwrites.set(overwrite.id, overwrite);
    channel.edit(changes);
    this.#auditChanges("ChannelUpdate", channel, before, channel.toJSON());
  }

  /** Also deletes a thread. */
  deleteChannel(channel: Channel): void {
    channel.delete();
    this.#auditChanges(channel.isThread() ? "ThreadDelete" : "ChannelDelete", channel, channel.toJSON(), {});
  }

  setOverwrite(channel: Channel, overwrite: APIOverwrite): void {
    const before = channel.overwrites.get(overwrite.id);
    channel.overwrites.set(overwrite.id, overwrite);
    channel.announce("CHANNEL_UPDATE");
    this.#audit(before ? "ChannelOverwriteUpdate" : "ChannelOverwriteCreate", channel, {
      changes: listChanges(before ?? {}, overwrite),
      options: this.#describeOverwrite(overwrite),
    });
  }

  deleteOverwrite(channel: Channel, overwrite: APIOverwrite): void {
    channel.overwrites.delete(overwrite.id);
    channel.announce("CHANNEL_UPDATE");
    const details = { changes: listChanges(overwrite, {}), options: this.#describeOverwrite(overwrite) };
    this.#audit("ChannelOverwriteDelete", channel, details);
  }

  createThread(parent: Channel, name: string): Thread {
    const thread = this.#guild.addThread(parent, name, { by: this.#by });
    this.#auditChanges("ThreadCreate", thread, {}, { name, type: thread.type });
    return thread;
  }

  editThread(thread: Thread, changes: ThreadChanges): void {
    const { name = thread.name, slowmode = thread.settings.rate_limit_per_user, ...state } = changes;
    const before = getAuditedState(thread);
    thread.name = name;
    thread.settings.rate_limit_per_user = slowmode;
    thread.set(state);
    this.#auditChanges("ThreadUpdate", thread, before, getAuditedState(thread));
  }

  createInvite(channel: Channel, terms: InviteTerms = { max_age: 86_400, max_uses: 0, temporary: false }): Invite {
    const invite = new Invite(channel, this.#by.user, terms);
    this.#auditChanges("InviteCreate", null, {}, getAuditedTerms(invite));
    return invite;
  }

  deleteInvite(invite: Invite): void {
    invite.delete();
    this.#auditChanges("InviteDelete", null, getAuditedTerms(invite), {});
  }

  /** Renames the server or transfers its ownership. */
  editServer(changes: { name?: string; owner?: Person }): void {
    const guild = this.#guild;
    const before = guild.toJSON();
    Object.assign(guild, changes);
    guild.dispatch("GUILD_UPDATE", guild.toJSON());
    this.#auditChanges("GuildUpdate", guild, before, guild.toJSON());
  }

  get #cause(): Cause {
    return { by: this.#by, reason: this.#reason };
  }

  #audit(action: AuditAction, target: { id: string } | null, details: AuditDetails): void {
    this.#guild.audit(action, target, this.#cause, details);
  }

  /** An edit that changes nothing leaves no entry. */
  #auditChanges(action: AuditAction, target: { id: string } | null, before: object, after: object): void {
    const changes = listChanges(before, after);
    if (changes.length > 0) this.#audit(action, target, { changes });
  }

  #describeOverwrite({ id, type }: APIOverwrite): Record<string, string> {
    const role = type === OverwriteType.Role ? this.#guild.roleById(id) : undefined;
    return { id, type: String(type), ...(role && { role_name: role.name }) };
  }
}

function getAuditedFields({ nick, timeoutUntil }: Member): object {
  return { nick, communication_disabled_until: timeoutUntil?.toISOString() };
}

function getAuditedState({ name, archived, locked, settings }: Thread): object {
  return { name, archived, locked, rate_limit_per_user: settings.rate_limit_per_user };
}

function getAuditedTerms({ code, channel, inviter, terms }: Invite): object {
  return { code, channel_id: channel.id, inviter_id: inviter.id, ...terms };
}

function listRoles(roles: ReadonlySet<Role>): { id: string; name: string }[] {
  return [...roles].map(({ id, name }) => ({ id, name }));
}
