import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import {
  findChannel,
  getChannelLocation,
  type HasStorage,
  localMap,
  type MemberContext,
  reportFailure,
} from "../../framework/index.ts";
import type { Kind } from "./schema.ts";

/** Who can see a game's board. A game with neither field is visible to the whole server. */
export interface Visibility {
  /** In a thread, the thread's channel. */
  readonly parentId?: string;
  /** The private channel or thread whose members alone can see it. */
  readonly privateTo?: string;
}

interface Board extends Visibility {
  readonly id: string;
  readonly channelId: string;
  readonly date?: string;
}

const wholeServer = "server";

/** By puzzle and audience, the first game that showed them an answer. It never expires, since the board stays in chat. */
const firstReveals = localMap<string>("puzzles.reveals");

export function recordReveal(ctx: HasStorage, kind: Kind, { id, date, privateTo = wholeServer }: Board): void {
  const key = `${kind}/${date}/${privateTo}`;
  if (date !== undefined && firstReveals.get(ctx, key) === undefined) firstReveals.set(ctx, key, id);
}

/** Whether another game has shown this puzzle's answer where this game's players can read it. */
export function wasRevealedElsewhere(ctx: HasStorage, kind: Kind, { id, date, channelId, parentId }: Board): boolean {
  const audiences = date === undefined ? [] : [wholeServer, channelId, ...(parentId ? [parentId] : [])];
  return audiences.some((audience) => (firstReveals.get(ctx, `${kind}/${date}/${audience}`) ?? id) !== id);
}

/** A channel is private if it is hidden from everyone by default, as Discord's Private Channel switch does. */
export async function fetchVisibility(ctx: MemberContext): Promise<Visibility> {
  const { channelId, parentId } = getChannelLocation(ctx.channel);
  if (ctx.channel.type === ChannelType.PrivateThread) return { parentId, privateTo: channelId };
  const outerId = parentId ?? channelId;
  try {
    const channel = await findChannel(ctx, outerId);
    const denied = channel?.permission_overwrites?.find(({ id }) => id === ctx.guildId)?.deny ?? 0;
    // A channel that the bot itself cannot see is not open to everyone either.
    const isPrivate = !channel || (BigInt(denied) & PermissionFlagsBits.ViewChannel) !== 0n;
    return { parentId, privateTo: isPrivate ? outerId : undefined };
  } catch (error) {
    reportFailure(ctx, error);
    return { parentId };
  }
}
