import {
  command,
  getToday,
  group,
  type MemberContext,
  type Message,
  option,
  ProcedureFailure,
  row,
  translateKeywords,
} from "../../framework/index.ts";
import { connectionsGames } from "./connections/components.ts";
import { dealCards } from "./connections/rules.ts";
import { formatDate, parsePuzzleDate } from "./dates.ts";
import { type GameManager, startLimit } from "./game-manager.ts";
import { connectionsSource, wordleSource } from "./source.ts";
import { showStats } from "./stats.ts";
import { createWordle, guessWord, practiceButton, startPractice, wordleGames } from "./wordle/components.ts";
import { parseWord } from "./wordle/rules.ts";

const maxDateLength = 40;
const statsOptions = { user: option.user("The member to show stats for (default: you)").optional() };

interface PuzzleRequest<Play> {
  /** The `puzzle` option, as the member wrote it. */
  readonly puzzle: string;
  /** The date of the earliest puzzle in the archive. */
  readonly first: string;
  fetch(date: string): Promise<{ readonly date: string; readonly play: Play }>;
}

async function startPuzzle<Play>(
  ctx: MemberContext,
  games: GameManager<Play>,
  request: PuzzleRequest<Play>,
): Promise<Message> {
  const { t } = ctx;
  const requested = await parsePuzzleDate(request.puzzle, { first: request.first, today: getToday(ctx) });
  let received = requested;
  try {
    const board = await games.start(ctx, async () => {
      const game = await request.fetch(requested);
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
  typed: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option
      .string("The puzzle to play: today, random, practice, or a date such as 25 Dec 2024", { max: maxDateLength })
      .default("today"),
  },
  run(ctx, { puzzle }) {
    if (/^practi[cs]e$/.test(translateKeywords(puzzle.toLowerCase(), "puzzle"))) return startPractice(ctx);
    return startPuzzle(ctx, wordleGames, {
      puzzle,
      first: "2021-06-19",
      async fetch(requested) {
        const { date, solution } = await wordleSource.call(ctx, requested);
        return { date, play: createWordle(ctx, solution) };
      },
    });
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
  run: (ctx, { user = ctx.user }) =>
    showStats(ctx, user, {
      kind: "wordle",
      heading: ctx.t("Wordle wins by number of guesses"),
      scores: [1, 2, 3, 4, 5, 6],
    }),
});

const playConnections = command({
  name: "play",
  description: "Start a game of Connections that everyone in this channel can play",
  typed: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option
      .string("The puzzle to play: today, random, or a date such as 25 Dec 2024", { max: maxDateLength })
      .default("today"),
  },
  run: (ctx, { puzzle }) =>
    startPuzzle(ctx, connectionsGames, {
      puzzle,
      first: "2023-06-12",
      async fetch(requested) {
        const { date, categories } = await connectionsSource.call(ctx, requested);
        return { date, play: dealCards(categories) };
      },
    }),
});

const connectionsStats = command({
  name: "stats",
  description: "Show Connections streaks, mistakes and the leaderboard",
  tool: { readOnly: true },
  options: statsOptions,
  run: (ctx, { user = ctx.user }) =>
    showStats(ctx, user, {
      kind: "connections",
      heading: ctx.t("Connections wins by number of mistakes"),
      scores: [0, 1, 2, 3],
    }),
});

export const wordle = group({
  name: "wordle",
  description: "Guess the five-letter word in six tries",
  typed: { aliases: ["w"], default: "play" },
  commands: [playWordle, guess, wordleStats],
});

export const connections = group({
  name: "connections",
  description: "Sort sixteen words into four groups",
  typed: { aliases: ["conn"], default: "play" },
  commands: [playConnections, connectionsStats],
});
