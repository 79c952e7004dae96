import { UserError } from "edgewise";
import type { Outcome } from "../game-manager.ts";
import type { ConnectionsPuzzle } from "../source.ts";

export const groupSize = 4;
export const lives = 4;

type Verdict = "right" | "one-away" | "wrong" | "repeat";

/** Cards are identified by their index in `cards`. */
export interface Connections {
  /** Easiest first. */
  readonly titles: readonly string[];
  /** Shuffled at the start, so that the index in a button's custom ID does not reveal the card's group. */
  readonly cards: readonly { readonly text: string; readonly group: number }[];
  /** The unsolved cards, in display order. */
  readonly grid: readonly number[];
  readonly selected: readonly number[];
  /** Repeated guesses are not recorded. */
  readonly guesses: readonly (readonly number[])[];
  readonly last?: { readonly userId: string; readonly verdict: Verdict };
}

function shuffled<T>(items: readonly T[]): T[] {
  return items
    .map((item) => ({ item, place: Math.random() }))
    .sort((one, other) => one.place - other.place)
    .map(({ item }) => item);
}

export function dealCards(categories: ConnectionsPuzzle["categories"]): Connections {
  const cards = shuffled(categories.flatMap(({ cards }, group) => cards.map((text) => ({ text, group }))));
  if (cards.some(({ text }) => text === "")) {
    throw new UserError("That day's puzzle uses images that I can't show. Try another date, or `random`.");
  }
  return { titles: categories.map(({ title }) => title), cards, grid: [...cards.keys()], selected: [], guesses: [] };
}

/** Ignores a fifth selection, and cards that are already solved. */
export function toggle(play: Connections, card: number): Connections {
  const { selected, grid } = play;
  if (selected.includes(card)) return { ...play, selected: selected.filter((other) => other !== card) };
  return selected.length < groupSize && grid.includes(card) ? { ...play, selected: [...selected, card] } : play;
}

export function deselect(play: Connections): Connections {
  return { ...play, selected: [] };
}

export function shuffle(play: Connections): Connections {
  return { ...deselect(play), grid: shuffled(play.grid) };
}

/** Does nothing unless four cards are selected, which happens when two members press Submit at once. */
export function submit(play: Connections, userId: string): Connections {
  const { selected, guesses, grid } = play;
  if (selected.length !== groupSize) return play;
  if (guesses.some((guess) => guess.every((card) => selected.includes(card)))) {
    return { ...deselect(play), last: { userId, verdict: "repeat" } };
  }
  const verdict = judgeGuess(play, selected);
  return {
    ...deselect(play),
    grid: verdict === "right" ? grid.filter((card) => !selected.includes(card)) : grid,
    guesses: [...guesses, selected],
    last: { userId, verdict },
  };
}

export function getCardGroups({ cards }: Connections, guess: readonly number[]): number[] {
  return guess.flatMap((card) => cards[card]?.group ?? []);
}

function judgeGuess(play: Connections, guess: readonly number[]): Verdict {
  const groups = getCardGroups(play, guess);
  const most = Math.max(...groups.map((group) => groups.filter((other) => other === group).length));
  if (most === groupSize) return "right";
  return most === groupSize - 1 ? "one-away" : "wrong";
}

/** Returns the solved groups in the order that they were found. */
export function listSolvedGroups(play: Connections): number[] {
  return play.guesses
    .filter((guess) => judgeGuess(play, guess) === "right")
    .flatMap((guess) => getCardGroups(play, guess)[0] ?? []);
}

export function countMistakes(play: Connections): number {
  return play.guesses.length - listSolvedGroups(play).length;
}

export function getOutcome(play: Connections): Outcome | undefined {
  const [won, score] = [play.grid.length === 0, countMistakes(play)];
  return won || score >= lives ? { won, score } : undefined;
}
