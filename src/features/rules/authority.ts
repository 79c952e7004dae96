import {
  type Channel,
  findChannel,
  type GuildContext,
  type Member,
  mention,
  type Permission,
  UserError,
} from "edgewise";
import { buildMemberContext } from "edgewise/commands";
import {
  assertBotHasPermissions,
  computePermissions,
  fetchMember,
  fetchRoleHierarchy,
  findMissingPermissions,
  type RoleHierarchy,
  refreshRoleHierarchy,
  roleExists,
} from "edgewise/members";
import { isChannelDeleted } from "edgewise/messages";
import type { Block, Values } from "./blocks/block.ts";
import { inFlight } from "./in-flight.ts";

interface ChannelAccess {
  readonly permissions: bigint;
  readonly botPermissions: bigint;
  readonly channel?: Channel;
}

// During a raid, hundreds of runs need the same answers at the same moment.
const authorLookups = inFlight<[RoleHierarchy, Member | undefined]>();
const channelLists = inFlight<Channel[]>();
const accessLookups = inFlight<ChannelAccess>();

/** A snapshot of what a rule's author and the bot are allowed to do. Fetch a new one after any delay. */
export class Authority {
  readonly ctx: GuildContext;
  readonly hierarchy: RoleHierarchy;
  readonly author: Member;
  #channels: Promise<Channel[]> | undefined;
  /** Cached by channel ID, because every block checks it and a lookup in a thread takes up to three calls. */
  readonly #accessByChannel = new Map<string | undefined, ChannelAccess>();

  static async fetch(ctx: GuildContext, authorId: string): Promise<Authority> {
    const [hierarchy, author] = await authorLookups(ctx, authorId, () =>
      Promise.all([fetchRoleHierarchy(ctx), fetchMember(ctx, authorId)]),
    );
    return Authority.#create(ctx, hierarchy, author);
  }

  /** Skips the cached roles, because the admin who is editing a rule may have only just created one. */
  static async fetchForEditing(ctx: GuildContext, authorId: string): Promise<Authority> {
    const [hierarchy, author] = await Promise.all([refreshRoleHierarchy(ctx), fetchMember(ctx, authorId)]);
    return Authority.#create(ctx, hierarchy, author);
  }

  static #create(ctx: GuildContext, hierarchy: RoleHierarchy, author: Member | undefined): Authority {
    if (!author)
      throw new UserError(
        "The rule's author has left the server. Turn the rule on again to run it with your own permissions.",
      );
    if (findMissingPermissions(computePermissions(hierarchy.server, author), ["ManageGuild"]).length > 0) {
      throw new UserError(
        "The rule's author no longer has the Manage Server permission. Turn the rule on again to run it with your own permissions.",
      );
    }
    return new Authority(ctx, hierarchy, author);
  }

  private constructor(ctx: GuildContext, hierarchy: RoleHierarchy, author: Member) {
    this.ctx = ctx;
    this.hierarchy = hierarchy;
    this.author = author;
  }

  /** Looks in the cached channel list first. Threads are not listed, so they are fetched one by one. */
  async findChannel(id: string): Promise<Channel | undefined> {
    return (await this.listChannels()).find((channel) => channel.id === id) ?? findChannel(this.ctx, id);
  }

  listChannels(): Promise<Channel[]> {
    const { ctx } = this;
    this.#channels ??= channelLists(ctx, "", () => ctx.discord.guilds.getChannels(ctx.guildId));
    return this.#channels;
  }

  /** Whether the author can see every channel, including one that can no longer be checked. */
  get isAdministrator(): boolean {
    return (
      findMissingPermissions(computePermissions(this.hierarchy.server, this.author), ["Administrator"]).length === 0
    );
  }

  hasRole(roleId: string): boolean {
    return roleExists(this.hierarchy, roleId);
  }

  async assertCanUse(block: Block, values: Values): Promise<void> {
    await this.assertHasPermissionsFor(block);
    await block.check?.(this, values);
  }

  async assertHasPermissionsFor(block: Block): Promise<void> {
    if (block.homeOnly && this.ctx.guildId !== this.ctx.config.DISCORD_GUILD_ID) {
      throw new UserError("That affects every server, so it only works in this bot's home server.");
    }
    const { permissions = [], botPermissions = permissions } = block;
    await this.assertPermissions(permissions, undefined, { checkBot: false });
    assertBotHasPermissions(computePermissions(this.hierarchy.server, this.hierarchy.bot), botPermissions);
  }

  /** Checks permissions in a channel, which the author must also be able to see, or server-wide if none is given. */
  async assertPermissions(
    needed: readonly Permission[],
    channelId?: string,
    { checkBot } = { checkBot: true },
  ): Promise<void> {
    const access = await this.#getAccess(channelId);
    const missing = findMissingPermissions(access.permissions, needed, access.channel);
    if (missing.length > 0) {
      const permissions = { permissions: missing };
      if (channelId === undefined) throw new UserError("The rule's author needs {permissions}.", { permissions });
      const channel = mention.channel(channelId);
      throw new UserError("The rule's author needs {permissions} in {channel}.", { permissions, channel });
    }
    if (checkBot) assertBotHasPermissions(access.botPermissions, needed, access.channel);
  }

  async botHasPermissions(needed: readonly Permission[], channelId: string): Promise<boolean> {
    const { botPermissions, channel } = await this.#getAccess(channelId);
    return findMissingPermissions(botPermissions, needed, channel).length === 0;
  }

  async assertCanPing(roleId: string, channelId?: string): Promise<void> {
    const role = this.hierarchy.server.roles.find(({ id }) => id === roleId);
    if (!role) throw new UserError("That role no longer exists. Choose another one.");
    if (!role.mentionable) await this.assertPermissions(["MentionEveryone"], channelId);
  }

  async #getAccess(channelId: string | undefined): Promise<ChannelAccess> {
    const key = `${this.author.id}/${channelId}`;
    const access =
      this.#accessByChannel.get(channelId) ?? (await accessLookups(this.ctx, key, () => this.#fetchAccess(channelId)));
    this.#accessByChannel.set(channelId, access);
    return access;
  }

  async #fetchAccess(channelId: string | undefined): Promise<ChannelAccess> {
    const { ctx, hierarchy, author } = this;
    const { server, bot } = hierarchy;
    if (channelId === undefined) {
      return { permissions: computePermissions(server, author), botPermissions: computePermissions(server, bot) };
    }
    const found = await this.findChannel(channelId);
    const channel = mention.channel(channelId);
    if (!found) {
      if (await isChannelDeleted(ctx, channelId))
        throw new UserError("That channel no longer exists. Choose another one.");
      throw new UserError(
        "I can't see {channel}. Give my role the View Channel permission there. If it's a private thread, mention me in it first.",
        { channel },
      );
    }
    const acting = await buildMemberContext(ctx, hierarchy, author, found);
    if (!acting) throw new UserError("The rule's author can't see {channel}.", { channel });
    return acting;
  }
}
