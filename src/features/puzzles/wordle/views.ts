import type { APIEmbed } from "discord-api-types/v10";
import { colors, type GuildContext, type Translate } from "edgewise";
import { mentionWithCachedName } from "edgewise/members";
import { formatDate } from "../dates.ts";
import type { Game } from "../game-manager.ts";
import { getOutcome, type Mark, markGuess, maxGuesses, trackLetters, type Wordle } from "./rules.ts";

const alphabet = [..."abcdefghijklmnopqrstuvwxyz"];
const blank = "⬜";

function getTiles({ colorBlind }: Wordle): Record<Mark, string> {
  return colorBlind ? { correct: "🟧", present: "🟦", absent: "⬛" } : { correct: "🟩", present: "🟨", absent: "⬛" };
}

function formatTileRow(play: Wordle, word: string): string {
  return markGuess(word, play.solution)
    .map((got) => getTiles(play)[got])
    .join("");
}

function formatTitle(t: Translate, { date }: Game<Wordle>): string {
  return date === undefined ? t("Practice Wordle") : t("Wordle · {date}", { date: formatDate(t, date) });
}

function formatLetters(play: Wordle): string {
  const tried = trackLetters(play);
  const kinds = [...Object.entries(getTiles(play)), [undefined, blank]];
  return kinds
    .map(([kind, tile]) => ({ tile, letters: alphabet.filter((letter) => tried.get(letter) === kind) }))
    .filter(({ letters }) => letters.length > 0)
    .map(({ tile, letters }) => `${tile} ${letters.join(" ").toUpperCase()}`)
    .join("\n");
}

export function buildWordleEmbed(ctx: GuildContext, game: Game<Wordle>): APIEmbed {
  const { t } = ctx;
  const { play } = game;
  const rows = play.guesses.map(
    ({ word, userId }) =>
      `${formatTileRow(play, word)} \`${word.toUpperCase()}\` ${mentionWithCachedName(ctx, userId)}`,
  );
  const title = formatTitle(t, game);
  const outcome = getOutcome(play);
  if (outcome) {
    const verdict = outcome.won
      ? t.plural(outcome.score, "Solved in {count} guess!", "Solved in {count} guesses!")
      : t("Out of guesses. The word was ||{word}||.", { word: play.solution.toUpperCase() });
    return { title, description: [...rows, "", verdict].join("\n"), color: outcome.won ? colors.good : colors.bad };
  }
  const left = maxGuesses - rows.length;
  return {
    title,
    description: [...rows, ...Array(left).fill(blank.repeat(5))].join("\n"),
    fields: rows.length === 0 ? [] : [{ name: t("Letters"), value: formatLetters(play) }],
    footer: { text: t.plural(left, "{count} guess left. Anyone can play.", "{count} guesses left. Anyone can play.") },
    color: colors.neutral,
  };
}

export function formatWordleShare(t: Translate, game: Game<Wordle>): string {
  const { play } = game;
  const score = getOutcome(play)?.won ? play.guesses.length : "X";
  return [
    `${formatTitle(t, game)}: ${score}/${maxGuesses}`,
    ...play.guesses.map(({ word }) => formatTileRow(play, word)),
  ].join("\n");
}
