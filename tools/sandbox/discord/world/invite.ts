import { randomBytes } from "node:crypto";
import type { Channel } from "./channel.ts";
import type { User } from "./user.ts";

interface InviteTerms {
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
