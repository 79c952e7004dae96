import { ChannelType, PermissionFlagsBits } from "discord-api-types/v10";
import { findChannel, localMap, type MemberContext, reportFailure } from "edgewise";
import { getChannelLocation } from "edgewise/messages";
import type { HasStorage } from "edgewise/storage";
import type { Game } from "./game-manager.ts";
import type { PuzzleKind } from "./schema.ts";

/** Who can see a game's board. A game with neither field is visible to the whole server. */
export interface Visibility {
  /** The parent channel, if the game is in a thread. */
  readonly parentId?: string;
  /** The private channel or thread that limits who can see it. */
  readonly privateTo?: string;
}

type Board = Pick<Game<unknown>, "id" | "channelId" | "date" | keyof Visibility>;

const wholeServer = "server";

/**
 * The ID of the first game that revealed an answer, keyed by puzzle and audience. It never expires, because the board
 * stays in the chat history.
 */
const firstReveals = localMap<string>("puzzles.reveals");

export function recordReveal(ctx: HasStorage, kind: PuzzleKind, { id, date, privateTo = wholeServer }: Board): void {
  const key = `${kind}/${date}/${privateTo}`;
  if (date !== undefined && firstReveals.get(ctx, key) === undefined) firstReveals.set(ctx, key, id);
}

/** Whether another game has shown this puzzle's answer where this game's players can read it. */
export function wasRevealedElsewhere(ctx: HasStorage, kind: PuzzleKind, board: Board): boolean {
  const { id, date, channelId, parentId } = board;
  const audiences = date === undefined ? [] : [wholeServer, channelId, ...(parentId ? [parentId] : [])];
  return audiences.some((audience) => (firstReveals.get(ctx, `${kind}/${date}/${audience}`) ?? id) !== id);
}

/** A channel is private if @everyone is denied View Channel, which is what Discord's Private Channel switch does. */
export async function fetchVisibility(ctx: MemberContext): Promise<Visibility> {
  const { channelId, parentId } = getChannelLocation(ctx.channel);
  if (ctx.channel.type === ChannelType.PrivateThread) return { parentId, privateTo: channelId };
  const outerId = parentId ?? channelId;
  try {
    const channel = await findChannel(ctx, outerId);
    const denied = channel?.permission_overwrites?.find(({ id }) => id === ctx.guildId)?.deny ?? 0;
    // If the bot cannot see the channel, it is not public either.
    const isPrivate = !channel || (BigInt(denied) & PermissionFlagsBits.ViewChannel) !== 0n;
    return { parentId, privateTo: isPrivate ? outerId : undefined };
  } catch (error) {
    reportFailure(ctx, error);
    return { parentId };
  }
}
