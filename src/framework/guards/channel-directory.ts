import { ChannelType, OverwriteType, PermissionFlagsBits } from "discord-api-types/v10";
import { callsLeft } from "../../platform/call-budget.ts";
import { day, minute } from "../../platform/time-units.ts";
import { findChannel } from "../commands/lookup.ts";
import type { GuildContext } from "../context.ts";
import { type Channel, isThread } from "../entities.ts";
import { fetchMember } from "../members/fetch.ts";
import { localMap } from "../storage/local.ts";
import { type ChannelAccess, hasWiderAudience } from "./audience.ts";
import { fetchRoleHierarchy, type RoleHierarchy } from "./fetch-hierarchy.ts";

type Place = Pick<Channel, "id" | "type" | "parent_id">;

/** Thread lookups stop here, which leaves enough calls for posting. */
const reservedCalls = 25;
const maxMemberLookups = 10;
const readingBits = PermissionFlagsBits.ViewChannel | PermissionFlagsBits.ReadMessageHistory;

/** Threads and deleted channels, which Discord's list leaves out. It is null for one that couldn't be found. */
const unlisted = localMap<Place | null>("unlisted-channels", { lifetime: 7 * day });

/** Tells `ChannelDirectory` where a thread or a deleted channel is, which saves a lookup. */
export function rememberChannel(ctx: GuildContext, { id, type, parent_id }: Place): void {
  unlisted.set(ctx, id, { id, type, parent_id });
}

/** The server's channels and roles as they are now, for deciding what may be posted where. */
export class ChannelDirectory {
  readonly hierarchy: RoleHierarchy;
  readonly #ctx: GuildContext;
  readonly #listed: ReadonlyMap<string, Channel>;
  readonly #memberRoles = new Map<string, readonly string[]>();
  /** Those who have an overwrite, but have left the server. */
  readonly #absentIds: string[] = [];
  readonly #verdicts = new Map<string, boolean>();

  static async fetch(ctx: GuildContext): Promise<ChannelDirectory> {
    const [hierarchy, channels] = await Promise.all([
      fetchRoleHierarchy(ctx),
      ctx.discord.guilds.getChannels(ctx.guildId),
    ]);
    return new ChannelDirectory(ctx, hierarchy, channels);
  }

  private constructor(ctx: GuildContext, hierarchy: RoleHierarchy, channels: readonly Channel[]) {
    this.#ctx = ctx;
    this.hierarchy = hierarchy;
    this.#listed = new Map(channels.map((channel) => [channel.id, channel]));
  }

  get listed(): Channel[] {
    return [...this.#listed.values()];
  }

  /** Looks up the threads among these. Returns false if the calls ran out first, but keeps what it has found. */
  async locate(channelIds: readonly string[]): Promise<boolean> {
    for (const id of new Set(channelIds)) {
      if (this.#listed.has(id) || unlisted.get(this.#ctx, id) !== undefined) continue;
      if (callsLeft() < reservedCalls) return false;
      const channel = await findChannel(this.#ctx, id);
      if (channel) rememberChannel(this.#ctx, channel);
      else if (!unlisted.get(this.#ctx, id)) unlisted.set(this.#ctx, id, null, minute);
    }
    return true;
  }

  getName(channelId: string): string | undefined {
    return this.#listed.get(channelId)?.name ?? undefined;
  }

  /** Whether the channel is one of these, or is inside one. */
  isWithin(channelId: string, ancestorIds: readonly string[]): boolean {
    if (ancestorIds.includes(channelId)) return true;
    const parentId = this.#find(channelId)?.parent_id;
    return typeof parentId === "string" && this.isWithin(parentId, ancestorIds);
  }

  /** Whether everyone who can read the log channel can read the source too. When in doubt, the answer is no. */
  async canCopy(sourceId: string, logId: string): Promise<boolean> {
    const key = `${sourceId}/${logId}`;
    const verdict = this.#verdicts.get(key) ?? (await this.#compare(this.#getAccess(sourceId), this.#getAccess(logId)));
    this.#verdicts.set(key, verdict);
    return verdict;
  }

  async #compare(source: ChannelAccess | undefined, log: ChannelAccess | undefined): Promise<boolean> {
    if (!source || !log) return false;
    const { server, bot } = this.hierarchy;
    const ownIds = [
      bot.id,
      ...server.roles.filter(({ id, managed }) => managed && bot.member.roles.includes(id)).map(({ id }) => id),
    ];
    const [allowed, denied] = [listMembers(log, "allow"), listMembers(source, "deny")];
    for (const id of [...denied, ...allowed]) {
      if (id === bot.id || this.#memberRoles.has(id) || this.#absentIds.includes(id)) continue;
      if (this.#memberRoles.size + this.#absentIds.length === maxMemberLookups) {
        // Taking someone to have no roles is only the safe guess if the log lets them in by name.
        if (denied.includes(id)) return false;
        break;
      }
      const person = await fetchMember(this.#ctx, id);
      if (person) this.#memberRoles.set(id, person.member.roles);
      else this.#absentIds.push(id);
    }
    return !hasWiderAudience(server, log, source, [...ownIds, ...this.#absentIds], this.#memberRoles);
  }

  #find(channelId: string): Place | undefined {
    return this.#listed.get(channelId) ?? unlisted.get(this.#ctx, channelId) ?? undefined;
  }

  #getAccess(channelId: string): ChannelAccess | undefined {
    const place = this.#find(channelId);
    const channel = this.#listed.get((place && isThread(place) && place.parent_id) || channelId);
    const isPrivateThread = place?.type === ChannelType.PrivateThread;
    return channel && { overwrites: channel.permission_overwrites ?? [], nsfw: channel.nsfw, isPrivateThread };
  }
}

/** The members whom the channel lets in, or shuts out, by name. */
function listMembers({ overwrites }: ChannelAccess, effect: "allow" | "deny"): string[] {
  return overwrites
    .filter((overwrite) => overwrite.type === OverwriteType.Member && BigInt(overwrite[effect]) & readingBits)
    .map(({ id }) => id);
}
