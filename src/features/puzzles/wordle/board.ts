import * as z from "zod";
import {
  button,
  cacheName,
  field,
  form,
  type GuildContext,
  type MemberContext,
  type Message,
  type Person,
  row,
  tryOrLog,
  update,
} from "../../../framework/index.ts";
import { puzzleSettings } from "../settings.ts";
import { boardState, type Game, startLimit, Table } from "../table.ts";
import { randomAnswer } from "./practice-words.ts";
import { outcomeOf, parseWord, type Wordle, withGuess } from "./rules.ts";
import { wordleEmbed, wordleShare } from "./views.ts";

export const wordleTable: Table<Wordle> = new Table({
  kind: "wordle",
  outcomeOf,
  countAnswersShown: (play) => (outcomeOf(play) ? 1 : 0),
  share: ({ t }, game) => wordleShare(t, game),
  draw(ctx, game): Message {
    const { t } = ctx;
    const buttons = row(
      openGuess.view(ctx, game, { label: t("Guess"), style: "primary" }),
      switchColors.view(ctx, game, { label: game.play.colorBlind ? t("Usual colours") : t("Colour-blind") }),
    );
    return { embeds: [wordleEmbed(ctx, game)], components: [buttons] };
  },
});

export function wordleFor({ settings }: GuildContext, solution: string): Wordle {
  return { solution, guesses: [], colorBlind: settings.get(puzzleSettings).colorBlind };
}

export function startPractice(ctx: MemberContext): Promise<Message> {
  return wordleTable.start(ctx, async () => ({ play: wordleFor(ctx, randomAnswer()) }));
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
  return wordleTable.move(ctx, game, withGuess(game.play, word, player.id, dictionary), player.id);
}

const guessForm = form({
  name: "wordle.guess",
  state: z.object({ id: z.string(), boardId: z.string().optional() }),
  layout: { title: "Wordle", fields: z.object({ word: field.text("Your guess", { min: 5, max: 10 }) }) },
  async run(ctx, { word }, { id, boardId }) {
    const game = wordleTable.live(ctx, id);
    const board = await guessWord(ctx, ctx.user, parseWord(word), () => wordleTable.live(ctx, id));
    if (ctx.messageId === boardId) return update(board);
    // The form was reopened from an ephemeral error message, where a board could not be kept up to date.
    await tryOrLog(ctx, wordleTable.redraw(ctx, game));
    return update(ctx.t("Your guess is on the board."));
  },
});

const openGuess = button({
  name: "wordle.open",
  state: boardState,
  run: (ctx, { id }) => guessForm.open(ctx, { id: wordleTable.live(ctx, id).id, boardId: ctx.messageId }),
});

const switchColors = button({
  name: "wordle.colors",
  state: boardState,
  async run(ctx, { id }) {
    const game = wordleTable.live(ctx, id);
    return update(await wordleTable.move(ctx, game, { ...game.play, colorBlind: !game.play.colorBlind }));
  },
});

export const practice = button({ name: "wordle.practice", cooldown: startLimit, run: startPractice });

export const wordleComponents = [guessForm, openGuess, switchColors, practice, ...wordleTable.components];
