import { randomBytes } from "node:crypto";
import type { Channel } from "./channel.ts";
import type { Guild } from "./guild.ts";
import type { User } from "./user.ts";

export interface InviteTerms {
  /** In seconds. 0 means that it never expires. */
  max_age: number;
  max_uses: number;
  temporary: boolean;
}

export class Invite {
  readonly code = randomBytes(5).toString("hex");
  readonly channel: Channel;
  readonly inviter: User;
  readonly terms: InviteTerms;
  readonly #createdAt: number;

  constructor(channel: Channel, inviter: User, terms: InviteTerms) {
    this.channel = channel;
    this.inviter = inviter;
    this.terms = terms;
    this.#createdAt = channel.world.now();
    channel.invites.set(this.code, this);
    const times = {
      created_at: new Date(this.#createdAt).toISOString(),
      expires_at: this.expiresAt?.toISOString() ?? null,
    };
    this.#notifiedGuild?.dispatch("INVITE_CREATE", {
      ...this.#address,
      ...terms,
      ...times,
      inviter: inviter.toJSON(),
      uses: 0,
    });
  }

  delete(): void {
    this.channel.invites.delete(this.code);
    this.#notifiedGuild?.dispatch("INVITE_DELETE", this.#address);
  }

  get #address(): { code: string; channel_id: string; guild_id: string | undefined } {
    return { code: this.code, channel_id: this.channel.id, guild_id: this.channel.guild?.id };
  }

  /** Invite events go only to a bot that can manage the channel. */
  get #notifiedGuild(): Guild | undefined {
    const { guild } = this.channel;
    return guild?.bot.can("ManageChannels", this.channel) ? guild : undefined;
  }

  get expiresAt(): Date | undefined {
    return this.terms.max_age === 0 ? undefined : new Date(this.#createdAt + this.terms.max_age * 1000);
  }

  get expired(): boolean {
    return this.expiresAt !== undefined && this.expiresAt.getTime() <= this.channel.world.now();
  }

  /** The fields that anyone with the code can see. */
  toPublicJSON(): object {
    const { guild, id, name, type } = this.channel;
    return {
      type: 0,
      code: this.code,
      guild: guild && { id: guild.id, name: guild.name, icon: null, features: [] },
      channel: { id, name, type },
      inviter: this.inviter.toJSON(),
      expires_at: this.expiresAt?.toISOString() ?? null,
    };
  }

  toJSON(): object {
    return { ...this.toPublicJSON(), ...this.terms, uses: 0, created_at: new Date(this.#createdAt).toISOString() };
  }
}
