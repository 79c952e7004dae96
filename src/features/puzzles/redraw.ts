import { ComponentType } from "discord-api-types/v10";
import {
  day,
  discardMessage,
  editWithFallback,
  type GuildContext,
  ignoreDiscordErrors,
  localMap,
  type Message,
  unreachableMessageCodes,
} from "../../framework/index.ts";

interface GameRef {
  readonly id: string;
  readonly channelId: string;
}

const searchDepth = 50;

/** By game, for when the chat has pushed the board out of the recent messages. */
const knownBoards = localMap<string>("puzzles.boards", { lifetime: day });

function customIdsOf({ components = [] }: Pick<Message, "components">): string {
  const buttons = components.flatMap((top) => (top.type === ComponentType.ActionRow ? top.components : []));
  return buttons.map((button) => ("custom_id" in button ? button.custom_id : "")).join(" ");
}

/** False if the message is certainly not the game's board. Older boards are deleted, and a new one is not known at once. */
export function mayBeBoard(ctx: GuildContext, gameId: string, messageId: string): boolean {
  return BigInt(messageId) >= BigInt(knownBoards.get(ctx, gameId) ?? 0);
}

export async function isBoard(ctx: GuildContext, { id, channelId }: GameRef, messageId: string): Promise<boolean> {
  if (knownBoards.get(ctx, id) === messageId) return true;
  const message = await ignoreDiscordErrors(
    ctx.discord.channels.getMessage(channelId, messageId),
    ...unreachableMessageCodes,
  );
  return message !== undefined && customIdsOf(message).includes(id);
}

/**
 * Leaves one board of a game in its channel: the newest, showing the game as it is now. A board is known by its
 * buttons' ids, which hold the game's id and revision, because a command never learns which message its reply became.
 * False if there is no board to be found.
 */
export function redraw(ctx: GuildContext, { id, channelId }: GameRef, draw: () => Message): Promise<boolean> {
  const { channels } = ctx.discord;
  return ctx.lock(`puzzle-board/${id}`, async () => {
    const recent =
      (await ignoreDiscordErrors(
        channels.getMessages(channelId, { limit: searchDepth }),
        ...unreachableMessageCodes,
      )) ?? [];
    const boards = recent.filter(
      (message) => message.author.id === ctx.config.DISCORD_APPLICATION_ID && customIdsOf(message).includes(id),
    );
    const known = knownBoards.get(ctx, id);
    const [newest, ...older] = new Set([...boards.map((board) => board.id), ...(known ? [known] : [])]);
    if (!newest) return false;
    if (newest !== known) knownBoards.set(ctx, id, newest);
    for (const messageId of older) await discardMessage(ctx, { channelId, id: messageId });

    const board = draw();
    if (boards[0] && customIdsOf(boards[0]) === customIdsOf(board)) return true;
    return (
      (await ignoreDiscordErrors(editWithFallback(ctx, channelId, newest, board), ...unreachableMessageCodes)) !==
      undefined
    );
  });
}
