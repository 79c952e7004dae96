import * as z from "zod";
import {
  discardMessage,
  type GuildContext,
  type GuildEvent,
  isClaimed,
  isHumanMessage,
  job,
  localMap,
  minute,
  reportFailure,
  second,
  sendMessage,
  sendWithFallback,
  snowflake,
  UserError,
} from "../../../framework/index.ts";
import { isBoard, mayBeBoard } from "../redraw.ts";
import { puzzleSettings } from "../settings.ts";
import { type Game, hasLapsed } from "../table.ts";
import { guessWord, wordleTable } from "./board.ts";
import { parseWord, type Wordle } from "./rules.ts";

type Heard = GuildEvent<"messageCreate">;

const hintLifetime = 2 * second;
/** The channels that currently show a hint, so that a flood of invalid words does not cause a flood of replies. */
const hinted = localMap<true>("wordle.hints", { lifetime: hintLifetime });

/** Whether Wordle may treat this message as a guess, in which case other features should not reply to it. */
export function isWordleGuess(ctx: GuildContext, message: Heard): boolean {
  const game = findGameFor(ctx, message);
  return game !== undefined && !hasLapsed(game);
}

export function hearGuess(ctx: GuildContext, message: Heard): Promise<unknown> | undefined {
  // Ignore messages that arrive late after an outage, since the board may have changed since they were sent.
  const game = Date.now() - message.at > minute ? undefined : findGameFor(ctx, message);
  return game && answerGuess(ctx, message, game);
}

/** A guess is five letters from one of the game's players, or from anyone in a reply to its board. */
function findGameFor(ctx: GuildContext, message: Heard): Game<Wordle> | undefined {
  const { content, author, channelId, replyTo } = message;
  if (!/^\s*[a-z]{5}\s*$/i.test(content) || !isHumanMessage(message)) return undefined;
  const game = ctx.settings.get(puzzleSettings).typedGuesses ? wordleTable.unfinishedIn(ctx, channelId) : undefined;
  if (!game || isClaimed(ctx, message)) return undefined;
  const isForGame = replyTo
    ? replyTo.authorId === ctx.config.DISCORD_APPLICATION_ID && mayBeBoard(ctx, game.id, replyTo.messageId)
    : author.id === game.startedBy || game.players.includes(author.id);
  return isForGame ? game : undefined;
}

async function answerGuess(ctx: GuildContext, message: Heard, game: Game<Wordle>): Promise<void> {
  const { id, channelId, replyTo } = message;
  if (replyTo && !(await isBoard(ctx, game, replyTo.messageId))) return;
  if (!hasLapsed(game)) return takeGuess(ctx, message, game);
  wordleTable.forget(ctx, game);
  const notice = ctx.t("The Wordle here lapsed after 30 idle minutes. Start another with `/wordle play`.");
  await sendMessage(ctx, channelId, notice, { replyTo: id });
}

async function takeGuess(ctx: GuildContext, message: Heard, game: Game<Wordle>): Promise<void> {
  const { id, channelId, author, member, content } = message;
  const player = { ...author, global_name: member?.nick ?? author.globalName };
  try {
    const board = await guessWord(ctx, player, parseWord(content), () => {
      const current = wordleTable.unfinishedIn(ctx, channelId);
      if (!current) throw new UserError("That game has just ended.");
      return current;
    });
    if (!(await wordleTable.redraw(ctx, game))) await sendWithFallback(ctx, channelId, board);
    await discardMessage(ctx, { channelId, id });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    await hint(ctx, message, reportFailure(ctx, error));
  }
}

async function hint(ctx: GuildContext, { id: replyTo, channelId }: Heard, text: string): Promise<void> {
  if (hinted.get(ctx, channelId)) return;
  hinted.set(ctx, channelId, true);
  const { id } = await sendMessage(ctx, channelId, text, { replyTo });
  await removeHint.schedule(ctx, { channelId, id }, new Date(Date.now() + hintLifetime));
}

const posted = z.object({ channelId: snowflake, id: snowflake });

export const removeHint = job({
  name: "wordle.remove-hint",
  payload: posted,
  key: ({ id }) => id,
  run: discardMessage,
});
