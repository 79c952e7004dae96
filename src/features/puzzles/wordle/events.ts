import {
  type GuildContext,
  type GuildEvent,
  isHumanMessage,
  localMap,
  minute,
  reportFailure,
  second,
  sendMessage,
  UserError,
} from "edgewise";
import { discardMessage, isClaimed, sendWithFallback } from "edgewise/messages";
import { type Game, hasExpired } from "../game-manager.ts";
import { isBoard, mayBeBoard } from "../redraw.ts";
import { puzzleSettings } from "../settings.ts";
import { guessWord, wordleGames } from "./components.ts";
import { removeHintJob } from "./jobs.ts";
import { parseWord, type Wordle } from "./rules.ts";

type ChatMessage = GuildEvent<"messageCreate">;

const hintLifetime = 2 * second;
/** The channels that currently show a hint, so that a flood of invalid words does not cause a flood of replies. */
const hinted = localMap<true>("wordle.hints", { lifetime: hintLifetime });

/** Whether Wordle may treat this message as a guess, in which case other features should not reply to it. */
export function isWordleGuess(ctx: GuildContext, message: ChatMessage): boolean {
  const game = findGameFor(ctx, message);
  return game !== undefined && !hasExpired(game);
}

export function handleChatGuess(ctx: GuildContext, message: ChatMessage): Promise<unknown> | undefined {
  // Ignore messages that arrive late after an outage, since the board may have changed since they were sent.
  const game = Date.now() - message.at > minute ? undefined : findGameFor(ctx, message);
  return game && answerGuess(ctx, message, game);
}

/** A guess is five letters from one of the game's players, or from anyone in a reply to its board. */
function findGameFor(ctx: GuildContext, message: ChatMessage): Game<Wordle> | undefined {
  const { content, author, channelId, replyTo } = message;
  if (!/^\s*[a-z]{5}\s*$/i.test(content) || !isHumanMessage(message)) return undefined;
  const game = ctx.settings.get(puzzleSettings).typedGuesses ? wordleGames.findUnfinished(ctx, channelId) : undefined;
  if (!game || isClaimed(ctx, message)) return undefined;
  const isForGame = replyTo
    ? replyTo.authorId === ctx.config.DISCORD_APPLICATION_ID && mayBeBoard(ctx, game.id, replyTo.messageId)
    : author.id === game.startedBy || game.players.includes(author.id);
  return isForGame ? game : undefined;
}

async function answerGuess(ctx: GuildContext, message: ChatMessage, game: Game<Wordle>): Promise<void> {
  const { id, channelId, replyTo } = message;
  if (replyTo && !(await isBoard(ctx, game, replyTo.messageId))) return;
  if (!hasExpired(game)) return applyGuess(ctx, message, game);
  wordleGames.forget(ctx, game);
  const notice = ctx.t(
    "This channel's Wordle expired after 30 minutes of inactivity. Start another with `/wordle play`.",
  );
  await sendMessage(ctx, channelId, notice, { replyTo: id });
}

async function applyGuess(ctx: GuildContext, message: ChatMessage, game: Game<Wordle>): Promise<void> {
  const { id, channelId, author, content } = message;
  try {
    const board = await guessWord(ctx, author, parseWord(content), () => {
      const current = wordleGames.findUnfinished(ctx, channelId);
      if (!current) throw new UserError("That game just ended.");
      return current;
    });
    if (!(await wordleGames.redraw(ctx, game))) await sendWithFallback(ctx, channelId, board);
    await discardMessage(ctx, { channelId, id });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    await showHint(ctx, message, reportFailure(ctx, error));
  }
}

async function showHint(ctx: GuildContext, { id: replyTo, channelId }: ChatMessage, text: string): Promise<void> {
  if (hinted.get(ctx, channelId)) return;
  hinted.set(ctx, channelId, true);
  const { id } = await sendMessage(ctx, channelId, text, { replyTo });
  await removeHintJob.schedule(ctx, { channelId, id }, new Date(Date.now() + hintLifetime));
}
