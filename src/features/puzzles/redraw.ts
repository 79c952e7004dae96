import { ComponentType } from "discord-api-types/v10";
import { day, type GuildContext, ignoreDiscordErrors, localMap, type Message } from "edgewise";
import { discardMessage, editWithFallback, unreachableMessageCodes } from "edgewise/messages";
import type { Game } from "./game-manager.ts";

type GameRef = Pick<Game<unknown>, "id" | "channelId">;

const searchDepth = 50;

/** The message ID of each game's board, for when it is no longer among the channel's recent messages. */
const knownBoards = localMap<string>("puzzles.boards", { lifetime: day });

/** Resolves to `undefined` if the message or its channel is gone, or is closed to the bot. */
function ifReachable<T>(call: Promise<T>): Promise<T | undefined> {
  return ignoreDiscordErrors(call, ...unreachableMessageCodes);
}

function getCustomIds({ components = [] }: Pick<Message, "components">): string {
  const buttons = components.flatMap((top) => (top.type === ComponentType.ActionRow ? top.components : []));
  return buttons.map((button) => ("custom_id" in button ? button.custom_id : "")).join(" ");
}

/**
 * A quick check without a Discord call. Messages older than the known board are ruled out, but a newer one may be a
 * board that has not been recorded yet.
 */
export function mayBeBoard(ctx: GuildContext, gameId: string, messageId: string): boolean {
  return BigInt(messageId) >= BigInt(knownBoards.get(ctx, gameId) ?? 0);
}

export async function isBoard(ctx: GuildContext, { id, channelId }: GameRef, messageId: string): Promise<boolean> {
  if (knownBoards.get(ctx, id) === messageId) return true;
  const message = await ifReachable(ctx.discord.channels.getMessage(channelId, messageId));
  return message !== undefined && getCustomIds(message).includes(id);
}

/**
 * Updates a game's newest board and deletes any older ones. A command never learns the message ID of its response, so
 * boards are recognized by their buttons' custom IDs, which contain the game's ID and revision. Returns false if no
 * board was found.
 */
export function redrawBoard(ctx: GuildContext, { id, channelId }: GameRef, draw: () => Message): Promise<boolean> {
  return ctx.lock(`puzzle-board/${id}`, async () => {
    const recent = (await ifReachable(ctx.discord.channels.getMessages(channelId, { limit: searchDepth }))) ?? [];
    const boards = recent.filter(
      (message) => message.author.id === ctx.config.DISCORD_APPLICATION_ID && getCustomIds(message).includes(id),
    );
    const known = knownBoards.get(ctx, id);
    const [newest, ...older] = new Set([...boards.map((board) => board.id), ...(known ? [known] : [])]);
    if (!newest) return false;
    if (newest !== known) knownBoards.set(ctx, id, newest);
    for (const messageId of older) await discardMessage(ctx, { channelId, id: messageId });

    const board = draw();
    if (boards[0] && getCustomIds(boards[0]) === getCustomIds(board)) return true;
    return (await ifReachable(editWithFallback(ctx, channelId, newest, board))) !== undefined;
  });
}
