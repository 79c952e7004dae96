import type { APIRole, RoleFlags } from "discord-api-types/v10";
import type { Guild } from "./guild.ts";
import { bits, type Permission } from "./permissions.ts";

export interface RoleOptions {
  id?: string;
  permissions?: readonly Permission[] | bigint;
  color?: number;
  hoist?: boolean;
  mentionable?: boolean;
  /** Owned by an integration, so nobody can hand it out. */
  managed?: boolean;
}

type RoleChanges = Partial<Pick<Role, "name" | "permissions" | "color" | "hoist" | "mentionable">>;

/** A role in the simulated Discord. */
export class Role {
  readonly kind = "role";
  readonly id: string;
  readonly managed: boolean;
  name: string;
  permissions: bigint;
  color: number;
  hoist: boolean;
  mentionable: boolean;
  readonly #guild: Guild;

  constructor(guild: Guild, name: string, { permissions = [], ...options }: RoleOptions) {
    this.#guild = guild;
    this.id = options.id ?? guild.world.createId();
    this.name = name;
    this.permissions = typeof permissions === "bigint" ? permissions : bits(permissions);
    this.color = options.color ?? 0;
    this.hoist = options.hoist ?? false;
    this.mentionable = options.mentionable ?? false;
    this.managed = options.managed ?? false;
  }

  get position(): number {
    return this.#guild.roles.indexOf(this);
  }

  get mention(): string {
    return `<@&${this.id}>`;
  }

  grant(...permissions: Permission[]): void {
    this.edit({ permissions: this.permissions | bits(permissions) });
  }

  revoke(...permissions: Permission[]): void {
    this.edit({ permissions: this.permissions & ~bits(permissions) });
  }

  edit(changes: RoleChanges): void {
    Object.assign(this, changes);
    this.#guild.world.dispatch("GUILD_ROLE_UPDATE", { guild_id: this.#guild.id, role: this.toJSON() });
  }

  moveAbove(other: Role): void {
    this.moveTo(other.position + (other.position < this.position ? 1 : 0));
  }

  moveBelow(other: Role): void {
    this.moveTo(other.position - (other.position > this.position ? 1 : 0));
  }

  moveTo(position: number): void {
    const { roles } = this.#guild;
    const before = [...roles];
    roles.splice(this.position, 1);
    roles.splice(Math.max(1, position), 0, this);
    for (const role of roles) if (role !== before[role.position]) role.edit({});
  }

  delete(): void {
    const guild = this.#guild;
    const { position } = this;
    guild.roles.splice(position, 1);
    for (const member of guild.members) member.roles.delete(this);
    for (const channel of guild.channels) channel.overwrites.delete(this.id);
    guild.world.dispatch("GUILD_ROLE_DELETE", { guild_id: guild.id, role_id: this.id });
    guild.announceRolesFrom(position);
  }

  toJSON(): APIRole {
    return {
      id: this.id,
      name: this.name,
      color: this.color,
      colors: { primary_color: this.color, secondary_color: null, tertiary_color: null },
      hoist: this.hoist,
      icon: null,
      unicode_emoji: null,
      position: this.position,
      permissions: String(this.permissions),
      managed: this.managed,
      mentionable: this.mentionable,
      flags: 0 as RoleFlags,
      ...(this === this.#guild.botRole && { tags: { bot_id: this.#guild.bot.id } }),
    };
  }
}
