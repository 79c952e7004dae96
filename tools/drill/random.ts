import { hash } from "node:crypto";

/** A random generator seeded by a name. Each user takes a fork, so that its timing cannot change another's values. */
export class Random {
  readonly #name: string;
  #drawn = 0;

  constructor(name: string) {
    this.#name = name;
  }

  fork(name: string | number): Random {
    return new Random(`${this.#name}/${name}`);
  }

  /** An integer in this range, including both ends. */
  between(min: number, max: number): number {
    return min + (hash("sha256", `${this.#name}#${this.#drawn++}`, "buffer").readUInt32BE() % (max - min + 1));
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<T>(choices: readonly T[]): T {
    const choice = choices[this.between(0, choices.length - 1)];
    if (choice === undefined) throw new RangeError("There is nothing to pick from");
    return choice;
  }

  /** Yields all the items in random order, over and over, so that even a short run has some of each. */
  *cycleShuffled<T>(items: readonly T[]): Generator<T, never> {
    for (;;) {
      const mix = [...items];
      while (mix.length > 0) yield* mix.splice(this.between(0, mix.length - 1), 1);
    }
  }
}
