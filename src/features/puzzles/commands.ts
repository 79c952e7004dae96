import { command, group, type MemberContext, type Message, option, row } from "edgewise";
import { ProcedureFailure } from "edgewise/errors";
import { translateKeywords } from "edgewise/text";
import { getToday } from "edgewise/time";
import { connectionsGames } from "./connections/components.ts";
import { formatDate, parsePuzzleDate } from "./dates.ts";
import { type GameManager, startLimit } from "./game-manager.ts";
import { showStats } from "./stats.ts";
import { guessWord, practiceButton, startPractice, wordleGames } from "./wordle/components.ts";
import { parseWord } from "./wordle/rules.ts";

const maxDateLength = 40;
const statsOptions = { user: option.user("The member to show stats for (default: you)").optional() };

/** Starts the day's puzzle that the member asked for. If the source is down, it offers a practice Wordle instead. */
async function startPuzzle<Play>(ctx: MemberContext, games: GameManager<Play>, input: string): Promise<Message> {
  const { t } = ctx;
  const requested = await parsePuzzleDate(input, { first: games.puzzle.firstDate, today: getToday(ctx) });
  let received = requested;
  try {
    const board = await games.start(ctx, async () => {
      const game = await games.puzzle.fetch(ctx, requested);
      received = game.date;
      return game;
    });
    if (received === requested) return board;
    const dates = { asked: formatDate(t, requested), dealt: formatDate(t, received) };
    const notice = t("I requested the puzzle for {asked}, but received the one for {dealt}.", dates);
    return { ...board, content: [notice, board.content].join("\n").trim() };
  } catch (error) {
    if (!(error instanceof ProcedureFailure)) throw error;
    return {
      content: t("I can't get puzzles from The New York Times right now. Try again later, or play a practice Wordle."),
      components: [row(practiceButton.view(ctx, {}, { label: t("Practice Wordle"), style: "primary" }))],
      private: true,
    };
  }
}

const playWordle = command({
  name: "play",
  description: "Start a Wordle that everyone in this channel can play",
  prefix: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option
      .string("The puzzle to play: today, random, practice, or a date such as Dec 25, 2024", { max: maxDateLength })
      .default("today"),
  },
  run(ctx, { puzzle }) {
    if (/^practi[cs]e$/.test(translateKeywords(puzzle.toLowerCase(), "puzzle"))) return startPractice(ctx);
    return startPuzzle(ctx, wordleGames, puzzle);
  },
});

const guess = command({
  name: "guess",
  description: "Guess a word in this channel's Wordle",
  tool: true,
  options: { word: option.custom("A five-letter word", parseWord) },
  run: (ctx, { word }) => guessWord(ctx, ctx.user, word, () => wordleGames.getActive(ctx)),
});

const wordleStats = command({
  name: "stats",
  description: "Show Wordle streaks, guesses and the leaderboard",
  tool: { readOnly: true },
  options: statsOptions,
  run: (ctx, { user = ctx.user }) => showStats(ctx, user, "wordle"),
});

const playConnections = command({
  name: "play",
  description: "Start a game of Connections that everyone in this channel can play",
  prefix: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option
      .string("The puzzle to play: today, random, or a date such as Dec 25, 2024", { max: maxDateLength })
      .default("today"),
  },
  run: (ctx, { puzzle }) => startPuzzle(ctx, connectionsGames, puzzle),
});

const connectionsStats = command({
  name: "stats",
  description: "Show Connections streaks, mistakes and the leaderboard",
  tool: { readOnly: true },
  options: statsOptions,
  run: (ctx, { user = ctx.user }) => showStats(ctx, user, "connections"),
});

export const wordle = group({
  name: "wordle",
  description: "Guess the five-letter word in six tries",
  prefix: { aliases: ["w"], default: "play" },
  commands: [playWordle, guess, wordleStats],
});

export const connections = group({
  name: "connections",
  description: "Sort sixteen words into four groups",
  prefix: { aliases: ["conn"], default: "play" },
  commands: [playConnections, connectionsStats],
});
