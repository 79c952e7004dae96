import type * as z from "zod";
import type { Payload } from "../rules/message.ts";
import { id, length, parse } from "../rules/parse.ts";
import type { Actions } from "../world/actions.ts";
import type { AuditAction } from "../world/audit-log.ts";
import type { Channel } from "../world/channel.ts";
import { invalid, refuse } from "../world/errors.ts";
import type { Cause, Guild } from "../world/guild.ts";
import type { Member } from "../world/member.ts";
import type { Message } from "../world/message.ts";
import type { Permission } from "../world/permissions.ts";
import type { Role } from "../world/role.ts";
import type { User } from "../world/user.ts";
import type { World } from "../world/world.ts";

interface Parts {
  params: Record<string, string>;
  query: Record<string, string>;
  payload: Payload;
  reason: string | null;
}

/** One REST call. Each getter finds the resource in the path, or fails as Discord does when it does not exist. */
export class Call {
  readonly world: World;
  readonly payload: Payload;
  readonly params: Record<string, string>;
  readonly #query: Record<string, string>;
  readonly #reason: string | undefined;

  constructor(world: World, { params, query, payload, reason }: Parts) {
    this.world = world;
    this.params = params;
    this.payload = payload;
    this.#query = query;
    this.#reason = reason ? decodeReason(reason) : undefined;
  }

  body<Output>(schema: z.ZodType<Output>): Output {
    return parse(schema, this.payload.body ?? {});
  }

  query<Output>(schema: z.ZodType<Output>): Output {
    return parse(schema, this.#query);
  }

  id(name: string): string {
    const value = this.params[name] ?? "";
    return id.safeParse(value).success ? value : invalid(`${name}_id`, `Value "${value}" is not snowflake.`);
  }

  get guild(): Guild {
    if (!this.params.guild) return this.channel.guild ?? refuse("notInDm");
    const guild = this.world.guilds.get(this.id("guild"));
    return guild?.bot.present ? guild : refuse("unknownGuild");
  }

  get channel(): Channel {
    const channel = this.world.channels.get(this.id("channel")) ?? refuse("unknownChannel");
    return !channel.guild || channel.guild.bot.can("ViewChannel", channel) ? channel : refuse("missingAccess");
  }

  get message(): Message {
    const message = this.channel.store.get(this.id("message"));
    return message && !message.private ? message : refuse("unknownMessage");
  }

  get user(): User {
    return this.world.users.get(this.id("user")) ?? refuse("unknownUser");
  }

  get member(): Member {
    return this.guild.memberById(this.user.id) ?? refuse("unknownMember");
  }

  get role(): Role {
    return this.guild.roleById(this.id("role")) ?? refuse("unknownRole");
  }

  get cause(): Cause {
    return { by: this.guild.bot, reason: this.#reason };
  }

  /** Acts as the bot, with this call's audit log reason. */
  get actions(): Actions {
    return this.actionsIn(this.guild);
  }

  /** For a route whose path names no guild or channel. */
  actionsIn(guild: Guild): Actions {
    return guild.as(guild.bot, this.#reason);
  }

  /** Whether the bot holds a permission: in the path's channel if there is one, else in the guild. */
  can(permission: Permission): boolean {
    if (!this.params.channel) return this.guild.bot.can(permission);
    const { channel } = this;
    return channel.guild ? channel.guild.bot.can(permission, channel) : !permission.startsWith("Manage");
  }

  need(permission: Permission): void {
    if (!this.can(permission)) refuse(this.params.channel && !this.channel.guild ? "notInDm" : "missingPermissions");
  }

  /**
   * Nothing in an archived thread can be changed. The docs exempt deleting a message, but bots report that it fails
   * too.
   */
  needActive(): void {
    const { channel } = this;
    if (channel.isThread() && channel.archived) refuse("threadArchived");
  }

  needUnlocked(): void {
    const { channel } = this;
    if (channel.isThread() && channel.locksOut(this.guild.bot)) refuse("threadLocked");
  }

  /** Overwrites, invites and webhooks belong to a thread's parent. */
  needNoThread(): void {
    if (this.channel.isThread()) refuse("wrongChannelType");
  }

  /** The bot acts only on members and roles below its highest role. */
  needAbove(target: Member | Role): void {
    const rank = target.kind === "role" ? target.position : target.rank;
    if (this.guild.bot.rank <= rank) refuse("missingPermissions");
  }

  audit(action: AuditAction, target: { id: string }): void {
    this.guild.audit(action, target, this.cause);
  }
}

function decodeReason(header: string): string {
  let reason: string;
  try {
    reason = decodeURIComponent(header);
  } catch {
    return invalid("audit_log_reason", "Must be URL-encoded UTF-8.");
  }
  if (/[^\x20-\x7e]/.test(header)) invalid("audit_log_reason", "Must be URL-encoded UTF-8.");
  return length(reason) <= 512 ? reason : invalid("audit_log_reason", "Must be 512 or fewer in length.");
}
