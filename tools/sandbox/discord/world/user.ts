import { type APIUser, ChannelType, Locale } from "discord-api-types/v10";
import { Channel } from "./channel.ts";
import { NewDms } from "./new-dms.ts";
import { snowflake } from "./snowflake.ts";
import type { World } from "./world.ts";

export interface UserOptions {
  id?: string;
  bot?: boolean;
  displayName?: string;
  locale?: `${Locale}`;
  /** When the account was made, which its ID shows. */
  createdAt?: number;
}

/** An account. Tests act through `Member`, which is an account as one guild sees it. */
export class User {
  readonly kind = "user";
  readonly id: string;
  readonly name: string;
  readonly displayName: string | null;
  readonly bot: boolean;
  locale: `${Locale}`;
  acceptsDms = true;
  /** The DM channels that this account has opened, if it is the bot. */
  readonly newDms = new NewDms();
  /** A PNG, which the simulator serves where Discord's CDN would. Without `png` it is missing there. */
  avatar: { hash: string; png?: Uint8Array<ArrayBuffer> } | undefined;
  readonly #world: World;
  #dm: Channel | undefined;

  constructor(world: World, name: string, options: UserOptions = {}) {
    this.#world = world;
    this.id = options.id ?? snowflake(options.createdAt ?? world.now());
    this.name = name;
    this.displayName = options.displayName ?? null;
    this.bot = options.bot ?? false;
    this.locale = options.locale ?? Locale.EnglishUS;
    world.users.set(this.id, this);
  }

  /** The direct messages between this user and the bot. */
  get dm(): Channel {
    this.#dm ??= new Channel(this.#world, { recipient: this }, this.name, { type: ChannelType.DM });
    return this.#dm;
  }

  toJSON(): APIUser {
    const avatar = this.avatar?.hash ?? null;
    const user = { id: this.id, username: this.name, global_name: this.displayName, discriminator: "0", avatar };
    return this.bot ? { ...user, bot: true } : user;
  }
}
