import {
  assertBotHasPermissions,
  buildMemberContext,
  type Channel,
  computePermissions,
  fetchRoleHierarchy,
  findChannel,
  findMissingPermissions,
  findUser,
  type GuildContext,
  type Member,
  mention,
  type Permission,
  type Person,
  type RoleHierarchy,
  roleExists,
  UserError,
} from "../../framework/index.ts";
import type { Block, Values } from "./blocks/block.ts";
import { inFlight } from "./in-flight.ts";

interface Held {
  readonly permissions: bigint;
  readonly botPermissions: bigint;
  readonly channel?: Channel;
}

const lookups = inFlight<[RoleHierarchy, Person | undefined]>();
const channelLists = inFlight<Channel[]>();
const channelAccess = inFlight<Held>();

/** A snapshot of what a rule's author and the bot are allowed to do. Fetch a new one after any delay. */
export class Authority {
  readonly ctx: GuildContext;
  readonly standing: RoleHierarchy;
  readonly author: Member;
  #channels: Promise<Channel[]> | undefined;
  /** Cached by channel ID, because every block checks it and a lookup in a thread takes up to three calls. */
  readonly #held = new Map<string | undefined, Held>();

  static async of(ctx: GuildContext, authorId: string): Promise<Authority> {
    const [standing, person] = await lookups(ctx, authorId, () =>
      Promise.all([fetchRoleHierarchy(ctx), findUser(ctx, authorId)]),
    );
    if (!person?.member) throw new UserError("The rule's author has left. Turn it on again to make it yours.");
    const author = { ...person, member: person.member };
    if (findMissingPermissions(computePermissions(standing.server, author), ["ManageGuild"]).length > 0) {
      throw new UserError("The rule's author no longer has Manage Server. Turn it on again to make it yours.");
    }
    return new Authority(ctx, standing, author);
  }

  private constructor(ctx: GuildContext, standing: RoleHierarchy, author: Member) {
    this.ctx = ctx;
    this.standing = standing;
    this.author = author;
  }

  /** Looks in the cached channel list first. Threads are not listed, so they are fetched one by one. */
  async channel(id: string): Promise<Channel | undefined> {
    return (await this.channels()).find((channel) => channel.id === id) ?? findChannel(this.ctx, id);
  }

  channels(): Promise<Channel[]> {
    const { ctx } = this;
    this.#channels ??= channelLists(ctx, "", () => ctx.discord.guilds.getChannels(ctx.guildId));
    return this.#channels;
  }

  hasRole(roleId: string): boolean {
    return roleExists(this.standing, roleId);
  }

  async assertMayUse(block: Block, values: Values): Promise<void> {
    await this.assertHasPermissionsFor(block);
    await block.check?.(this, values);
  }

  async assertHasPermissionsFor(block: Block): Promise<void> {
    if (block.homeOnly && this.ctx.guildId !== this.ctx.config.DISCORD_GUILD_ID) {
      throw new UserError("That affects every server, so it works only in this bot's home server.");
    }
    const { permissions = [], botPermissions = permissions } = block;
    await this.assertMay(permissions, undefined, { botActs: false });
    assertBotHasPermissions(computePermissions(this.standing.server, this.standing.bot), botPermissions);
  }

  /** Checks permissions in a channel, which the author must also be able to see, or server-wide if none is given. */
  async assertMay(needed: readonly Permission[], channelId?: string, { botActs } = { botActs: true }): Promise<void> {
    const held = await this.#heldIn(channelId);
    const missing = findMissingPermissions(held.permissions, needed, held.channel);
    if (missing.length > 0) {
      const permissions = { permissions: missing };
      if (channelId === undefined) throw new UserError("The rule's author needs {permissions}.", { permissions });
      const channel = mention.channel(channelId);
      throw new UserError("The rule's author needs {permissions} in {channel}.", { permissions, channel });
    }
    if (botActs) assertBotHasPermissions(held.botPermissions, needed, held.channel);
  }

  async botMay(needed: readonly Permission[], channelId: string): Promise<boolean> {
    const { botPermissions, channel } = await this.#heldIn(channelId);
    return findMissingPermissions(botPermissions, needed, channel).length === 0;
  }

  async assertMayPing(roleId: string, channelId?: string): Promise<void> {
    const role = this.standing.server.roles.find(({ id }) => id === roleId);
    if (!role) throw new UserError("That role no longer exists. Choose another.");
    if (!role.mentionable) await this.assertMay(["MentionEveryone"], channelId);
  }

  async #heldIn(channelId: string | undefined): Promise<Held> {
    const key = `${this.author.id}/${channelId}`;
    const held = this.#held.get(channelId) ?? (await channelAccess(this.ctx, key, () => this.#fetchHeld(channelId)));
    this.#held.set(channelId, held);
    return held;
  }

  async #fetchHeld(channelId: string | undefined): Promise<Held> {
    const { ctx, standing, author } = this;
    const { server, bot } = standing;
    if (channelId === undefined) {
      return { permissions: computePermissions(server, author), botPermissions: computePermissions(server, bot) };
    }
    const found = await this.channel(channelId);
    const channel = mention.channel(channelId);
    if (!found) {
      throw new UserError(
        "I can't see {channel}. Give my role View Channel there. In a private thread, mention me first.",
        { channel },
      );
    }
    const acting = await buildMemberContext(ctx, standing, author, found);
    if (!acting) throw new UserError("The rule's author can't see {channel}.", { channel });
    return acting;
  }
}
