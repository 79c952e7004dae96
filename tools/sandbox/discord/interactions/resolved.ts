import type { Channel } from "../world/channel.ts";
import { forbid } from "../world/errors.ts";
import type { Member } from "../world/member.ts";
import type { Message } from "../world/message.ts";
import type { Role } from "../world/role.ts";
import type { User } from "../world/user.ts";
import { ATTACHMENT_SIZE_LIMIT } from "../world/world.ts";

/** What a user can type, pick or upload. A user, role or channel may also be given by its ID. */
export type Value = string | number | boolean | Member | User | Role | Channel | File;

type Table = "users" | "members" | "roles" | "channels" | "messages" | "attachments";

/** Collects the `resolved` data of one interaction. Each method checks a value and returns its ID. */
export class Resolved {
  readonly #tables: Partial<Record<Table, Record<string, object>>> = {};
  readonly #actor: Member;
  readonly #here: Channel;

  constructor(actor: Member, here: Channel) {
    this.#actor = actor;
    this.#here = here;
  }

  user(value: Value): string {
    const here = this.#here;
    const user = here.world.users.get(getId(value)) ?? forbid(`${getId(value)} is not a user`);
    const member = here.guild?.memberById(user.id);
    if (member) {
      const { deaf: _deaf, mute: _mute, ...partial } = member.toPartialJSON();
      this.#add("members", user.id, { ...partial, permissions: String(member.permissions(here)) });
    }
    return this.#add("users", user.id, user.toJSON());
  }

  role(value: Value): string {
    const role = this.#here.guild?.roleById(getId(value)) ?? forbid(`${getId(value)} is not a role of this server`);
    return this.#add("roles", role.id, role.toJSON());
  }

  mentionable(value: Value): string {
    return this.#here.guild?.roleById(getId(value)) ? this.role(value) : this.user(value);
  }

  channel(value: Value, types: readonly number[] = []): string {
    const { guild } = this.#here;
    const channel =
      [...(guild?.channels ?? []), ...(guild?.threads ?? [])].find(({ id }) => id === getId(value)) ??
      forbid(`${getId(value)} is not a channel of this server`);
    if (types.length > 0 && !types.includes(channel.type)) forbid(`#${channel.name} is of the wrong type`);
    return this.#add("channels", channel.id, {
      ...channel.toJSON(),
      permission_overwrites: undefined,
      permissions: String(this.#actor.permissions(channel)),
      app_permissions: String(this.#actor.guild.bot.permissions(channel)),
    });
  }

  attachment(value: Value): string {
    if (!(value instanceof File)) return forbid(`${getId(value)} is not a file`);
    if (value.size > ATTACHMENT_SIZE_LIMIT) forbid(`${value.name} is too large to upload`);
    const attachment = this.#here.world.upload(value);
    this.#here.world.ephemeralFiles.add(attachment.id);
    return this.#add("attachments", attachment.id, { ...attachment, ephemeral: true });
  }

  message(message: Message): string {
    return this.#add("messages", message.id, message.toJSON());
  }

  toJSON(): object | undefined {
    return Object.keys(this.#tables).length > 0 ? this.#tables : undefined;
  }

  #add(table: Table, id: string, data: object): string {
    this.#tables[table] = { ...this.#tables[table], [id]: data };
    return id;
  }
}

export function getId(value: Value): string {
  if (value instanceof File) return value.name;
  return typeof value === "object" ? value.id : String(value);
}
