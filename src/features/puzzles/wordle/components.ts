import {
  button,
  field,
  form,
  type GuildContext,
  type MemberContext,
  type Message,
  type Person,
  row,
  tryOrLog,
  update,
} from "edgewise";
import { cacheName } from "edgewise/members";
import * as z from "zod";
import { boardState, type Game, GameManager, startLimit } from "../game-manager.ts";
import { puzzleSettings } from "../settings.ts";
import { wordleSource } from "../source.ts";
import { randomAnswer } from "./practice-words.ts";
import { getOutcome, parseWord, type Wordle, withGuess } from "./rules.ts";
import { buildWordleEmbed, formatWordleShare } from "./views.ts";

export const wordleGames: GameManager<Wordle> = new GameManager({
  kind: "wordle",
  firstDate: "2021-06-19",
  async fetch(ctx, requested) {
    const { date, solution } = await wordleSource.call(ctx, requested);
    return { date, play: createWordle(ctx, solution) };
  },
  getOutcome,
  countAnswersShown: (play) => (getOutcome(play) ? 1 : 0),
  formatShare: ({ t }, game) => formatWordleShare(t, game),
  draw(ctx, game): Message {
    const { t } = ctx;
    const buttons = row(
      guessButton.view(ctx, game, { label: t("Guess"), style: "primary" }),
      colorsButton.view(ctx, game, { label: game.play.colorBlind ? t("Standard colors") : t("Colorblind mode") }),
    );
    return { embeds: [buildWordleEmbed(ctx, game)], components: [buttons] };
  },
});

function createWordle({ settings }: GuildContext, solution: string): Wordle {
  return { solution, guesses: [], colorBlind: settings.get(puzzleSettings).colorBlind };
}

export function startPractice(ctx: MemberContext): Promise<Message> {
  return wordleGames.start(ctx, async () => ({ play: createWordle(ctx, randomAnswer()) }));
}

/** `find` is called after the dictionary has loaded, because the game may change while we wait for it. */
export async function guessWord(
  ctx: GuildContext,
  player: Person,
  word: string,
  find: () => Game<Wordle>,
): Promise<Message> {
  const { dictionary } = await import("./dictionary.ts");
  const game = find();
  cacheName(ctx, player);
  return wordleGames.move(ctx, game, withGuess(game.play, word, player.id, dictionary), player.id);
}

const guessForm = form({
  name: "wordle.guess",
  state: z.object({ id: z.string(), boardId: z.string().optional() }),
  layout: { title: "Wordle", fields: z.object({ word: field.text("Your guess", { min: 5, max: 10 }) }) },
  async run(ctx, { word }, { id, boardId }) {
    const game = wordleGames.getActive(ctx, id);
    const board = await guessWord(ctx, ctx.user, parseWord(word), () => wordleGames.getActive(ctx, id));
    if (ctx.messageId === boardId) return update(board);
    // The form was reopened from an ephemeral error message, where a board could not be kept up to date.
    await tryOrLog(ctx, wordleGames.redraw(ctx, game));
    return update(ctx.t("Your guess was added to the board."));
  },
});

const guessButton = button({
  name: "wordle.open",
  state: boardState,
  run: (ctx, { id }) => guessForm.open(ctx, { id: wordleGames.getActive(ctx, id).id, boardId: ctx.messageId }),
});

const colorsButton = button({
  name: "wordle.colors",
  state: boardState,
  run(ctx, { id }) {
    const game = wordleGames.getActive(ctx, id);
    return update(wordleGames.move(ctx, game, { ...game.play, colorBlind: !game.play.colorBlind }));
  },
});

export const practiceButton = button({ name: "wordle.practice", cooldown: startLimit, run: startPractice });

export const wordleComponents = [guessForm, guessButton, colorsButton, practiceButton, ...wordleGames.buttons];
