import { UserError } from "edgewise";
import type { Outcome } from "../game-manager.ts";

export const maxGuesses = 6;

/** From worst to best. */
const marks = ["absent", "present", "correct"] as const;
export type Mark = (typeof marks)[number];

export interface Wordle {
  readonly solution: string;
  readonly guesses: readonly { readonly word: string; readonly userId: string }[];
  readonly colorBlind: boolean;
}

export function parseWord(text: string): string {
  const word = text.normalize("NFKC").trim().toLowerCase();
  if (!/^[a-z]{5}$/.test(word))
    throw new UserError("Your guess must be five letters long and use only the letters A to Z.");
  return word;
}

/**
 * Marks exact matches first. Other letters are marked from left to right, as long as the solution has unmatched copies.
 */
export function markGuess(word: string, solution: string): Mark[] {
  const spare = [...solution].filter((letter, index) => letter !== word[index]);
  return [...word].map((letter, index) => {
    if (letter === solution[index]) return "correct";
    if (!spare.includes(letter)) return "absent";
    spare.splice(spare.indexOf(letter), 1);
    return "present";
  });
}

/** The best mark of each letter that has been tried. */
export function trackLetters({ guesses, solution }: Wordle): Map<string, Mark> {
  const tried = guesses.flatMap(({ word }) =>
    markGuess(word, solution).map((got, at) => [word.charAt(at), got] as const),
  );
  return new Map(tried.sort(([, one], [, other]) => marks.indexOf(one) - marks.indexOf(other)));
}

export function withGuess(play: Wordle, word: string, userId: string, dictionary: ReadonlySet<string>): Wordle {
  const shown = { word: word.toUpperCase() };
  if (word !== play.solution && !dictionary.has(word)) {
    throw new UserError("**{word}** isn't in the word list. That didn't use up a guess.", shown);
  }
  if (play.guesses.some((guess) => guess.word === word)) {
    throw new UserError("**{word}** has already been guessed. That didn't use up a guess.", shown);
  }
  return { ...play, guesses: [...play.guesses, { word, userId }] };
}

export function getOutcome({ guesses, solution }: Wordle): Outcome | undefined {
  const won = guesses.at(-1)?.word === solution;
  return won || guesses.length >= maxGuesses ? { won, score: guesses.length } : undefined;
}
