import {
  command,
  group,
  type MemberContext,
  type Message,
  option,
  ProcedureFailure,
  row,
  translateKeywords,
} from "../../framework/index.ts";
import { getToday } from "../config/index.ts";
import { connectionsTable } from "./connections/board.ts";
import { deal } from "./connections/rules.ts";
import { chooseDate, showDate } from "./dates.ts";
import { connectionsSource, wordleSource } from "./source.ts";
import { showStats } from "./stats.ts";
import { startLimit, type Table } from "./table.ts";
import { guessWord, practice, startPractice, wordleFor, wordleTable } from "./wordle/board.ts";
import { parseWord } from "./wordle/rules.ts";

const maxDateLength = 40;
const whose = { user: option.user("Whose record, if not yours").optional() };

interface Choice<Play> {
  /** The `puzzle` option, as the member wrote it. */
  readonly puzzle: string;
  /** The date of the earliest puzzle in the archive. */
  readonly first: string;
  fetch(date: string): Promise<{ readonly date: string; readonly play: Play }>;
}

async function play<Play>(ctx: MemberContext, table: Table<Play>, choice: Choice<Play>): Promise<Message> {
  const { t } = ctx;
  const asked = await chooseDate(choice.puzzle, { first: choice.first, today: getToday(ctx) });
  let dealt = asked;
  try {
    const board = await table.start(ctx, async () => {
      const game = await choice.fetch(asked);
      dealt = game.date;
      return game;
    });
    if (dealt === asked) return board;
    const dates = { asked: showDate(t, asked), dealt: showDate(t, dealt) };
    const notice = t("I asked for the puzzle of {asked}, and was sent that of {dealt}.", dates);
    return { ...board, content: [notice, board.content].join("\n").trim() };
  } catch (error) {
    if (!(error instanceof ProcedureFailure)) throw error;
    return {
      content: t("I can't get puzzles from The New York Times just now. Try again later, or play a practice Wordle."),
      components: [row(practice.view(ctx, {}, { label: t("Practice Wordle"), style: "primary" }))],
      private: true,
    };
  }
}

const playWordle = command({
  name: "play",
  description: "Start a Wordle for this channel to solve together",
  typed: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option
      .string("today, random, practice, or a date such as 25 Dec 2024", { max: maxDateLength })
      .default("today"),
  },
  run(ctx, { puzzle }) {
    if (/^practi[cs]e$/.test(translateKeywords(puzzle.toLowerCase(), "puzzle"))) return startPractice(ctx);
    return play(ctx, wordleTable, {
      puzzle,
      first: "2021-06-19",
      async fetch(asked) {
        const { date, solution } = await wordleSource.call(ctx, asked);
        return { date, play: wordleFor(ctx, solution) };
      },
    });
  },
});

const guess = command({
  name: "guess",
  description: "Guess a word in this channel's Wordle",
  tool: true,
  options: { word: option.custom("A five-letter word", parseWord) },
  run: (ctx, { word }) => guessWord(ctx, ctx.user, word, () => wordleTable.live(ctx)),
});

const wordleStats = command({
  name: "stats",
  description: "Show Wordle streaks, guesses and the leaderboard",
  tool: { readOnly: true },
  options: whose,
  run: (ctx, { user = ctx.user }) =>
    showStats(ctx, user, { kind: "wordle", heading: ctx.t("Wordle wins, by guesses"), scores: [1, 2, 3, 4, 5, 6] }),
});

const playConnections = command({
  name: "play",
  description: "Start a Connections for this channel to solve together",
  typed: { firstWords: { date: "", d: "" }, refusesFirst: true },
  tool: true,
  cooldown: startLimit,
  options: {
    puzzle: option.string("today, random, or a date such as 25 Dec 2024", { max: maxDateLength }).default("today"),
  },
  run: (ctx, { puzzle }) =>
    play(ctx, connectionsTable, {
      puzzle,
      first: "2023-06-12",
      async fetch(asked) {
        const { date, categories } = await connectionsSource.call(ctx, asked);
        return { date, play: deal(categories) };
      },
    }),
});

const connectionsStats = command({
  name: "stats",
  description: "Show Connections streaks, mistakes and the leaderboard",
  tool: { readOnly: true },
  options: whose,
  run: (ctx, { user = ctx.user }) =>
    showStats(ctx, user, {
      kind: "connections",
      heading: ctx.t("Connections wins, by mistakes"),
      scores: [0, 1, 2, 3],
    }),
});

export const wordle = group({
  name: "wordle",
  description: "Find the five-letter word in six guesses",
  typed: { aliases: ["w"], default: "play" },
  commands: [playWordle, guess, wordleStats],
});

export const connections = group({
  name: "connections",
  description: "Sort sixteen words into four groups",
  typed: { aliases: ["conn"], default: "play" },
  commands: [playConnections, connectionsStats],
});
