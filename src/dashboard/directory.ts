import { ChannelType } from "discord-api-types/v10";
import { displayName, findChannel, findUser, type GuildContext, reportFailure, snowflake } from "edgewise";
import { isThread } from "edgewise/messages";
import type { Admin } from "./auth/access.ts";

/** An option of a dropdown or a group of checkboxes. */
export interface Choice {
  readonly value: string;
  readonly label: string;
}

/** Looks up the names of the server's roles, channels and users. Each is fetched at most once per request. */
export interface Directory {
  /** Highest first, without @everyone. */
  readonly roles: readonly Choice[];
  /** Lists channels in the order of Discord's sidebar, followed by active threads. `types` defaults to all types. */
  channels(types?: readonly ChannelType[]): Promise<Choice[]>;
  /** Also finds archived and private threads. Returns `undefined` if the channel is deleted or hidden from the bot. */
  channelName(id: string): Promise<string | undefined>;
  /** Falls back to the ID if the user cannot be fetched. */
  userName(id: string): Promise<string>;
}

type Channels = ReturnType<GuildContext["discord"]["guilds"]["getChannels"]>;

/** The Free plan allows 50 outside calls in a request, and a page may name many deleted channels. */
const maxThreadLookups = 15;

const typesWithoutHash = [ChannelType.GuildVoice, ChannelType.GuildStageVoice, ChannelType.GuildCategory];

export function createDirectory(ctx: GuildContext, { server, user, bot }: Admin): Directory {
  const names = new Map([user, bot].map((known) => [known.id, Promise.resolve(displayName(known))]));
  const channelNames = new Map<string, Promise<string | undefined>>();
  let threadLookups = 0;
  let listing: Channels | undefined;
  let threadListing: ReturnType<GuildContext["discord"]["guilds"]["getActiveThreads"]> | undefined;

  async function fetchName(id: string): Promise<string> {
    const person = await findUser(ctx, id).catch((error: unknown) => void reportFailure(ctx, error));
    return person ? displayName(person) : id;
  }

  async function fetchChannelName(id: string): Promise<string | undefined> {
    const listed = await directory.channels();
    const findLabel = (wanted: string | null | undefined): string | undefined =>
      listed.find(({ value }) => value === wanted)?.label;
    if (findLabel(id) || threadLookups++ >= maxThreadLookups) return findLabel(id);
    const thread = await findChannel(ctx, id);
    if (!thread || !isThread(thread)) return undefined;
    const name = thread.type === ChannelType.PrivateThread ? "private thread" : thread.name;
    return [findLabel(thread.parent_id), name].filter(Boolean).join(" › ");
  }

  const directory: Directory = {
    roles: server.roles
      .filter(({ id }) => id !== server.id)
      .toSorted((a, b) => b.position - a.position)
      .map(({ id, name }) => ({ value: id, label: `@${name}` })),
    async channels(types) {
      listing ??= ctx.discord.guilds.getChannels(ctx.guildId);
      const wantsThreads = types?.some((type) => isThread({ type })) ?? true;
      if (wantsThreads) threadListing ??= ctx.discord.guilds.getActiveThreads(ctx.guildId);
      const [all, active] = await Promise.all([listing, wantsThreads ? threadListing : undefined]);
      const positions = new Map(
        all.map((channel) => [channel.id, "position" in channel ? Number(channel.position) : 0]),
      );
      const place = (id: string | null | undefined): number => positions.get(id ?? "") ?? -1;
      const channels = all
        .filter(({ type }) => types?.includes(type) ?? true)
        .toSorted((a, b) => place(a.parent_id) - place(b.parent_id) || place(a.id) - place(b.id))
        .map(({ id, name, type }) => ({ value: id, label: typesWithoutHash.includes(type) ? name : `#${name}` }));
      const threads = (active?.threads ?? []).flatMap((thread) => {
        const parent = all.find(({ id }) => "parent_id" in thread && id === thread.parent_id);
        // The admin may not be a member of a private thread, so its name must stay hidden.
        const isListed = parent && thread.type !== ChannelType.PrivateThread && (types?.includes(thread.type) ?? true);
        return isListed ? [{ value: thread.id, label: `#${parent.name} › ${thread.name}` }] : [];
      });
      return [...channels, ...threads];
    },
    channelName(id) {
      const name =
        channelNames.get(id) ?? fetchChannelName(id).catch((error: unknown) => void reportFailure(ctx, error));
      channelNames.set(id, name);
      return name;
    },
    userName(id) {
      const name = names.get(id) ?? fetchName(id);
      names.set(id, name);
      return name;
    },
  };
  return directory;
}

/**
 * Returns the choices for a channel picker, plus any selected channel that exists but is not listed, such as an
 * archived thread.
 */
export async function fetchChannelChoices(
  directory: Directory,
  types: readonly ChannelType[] | undefined,
  picks: readonly string[],
): Promise<Choice[]> {
  const listed = await directory.channels(types);
  const unlisted = picks.filter(
    (pick) => snowflake.safeParse(pick).success && !listed.some(({ value }) => value === pick),
  );
  const named = await Promise.all(
    unlisted.map(async (value) => {
      const label = await directory.channelName(value);
      return label === undefined ? [] : [{ value, label }];
    }),
  );
  return [...named.flat(), ...listed];
}
