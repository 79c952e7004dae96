import type { Person } from "./person.ts";
import { byId } from "./snowflake.ts";

/** Every user that a guild knows, whether or not they are currently a member. */
export class Roster {
  readonly #people = new Map<string, Person>();
  /** Sorted by ID, so that fetching a page takes the same time in a guild of any size. */
  readonly #sorted: Person[] = [];

  /** In the order that they were added. */
  get present(): Person[] {
    return [...this.#people.values()].filter((person) => person.present);
  }

  get(id: string): Person | undefined {
    return this.#people.get(id);
  }

  add(person: Person): Person {
    this.#people.set(person.id, person);
    this.#sorted.splice(this.#placeAfter(person.id), 0, person);
    return person;
  }

  presentAfter(id: string, limit: number): Person[] {
    const found: Person[] = [];
    for (let place = this.#placeAfter(id); place < this.#sorted.length && found.length < limit; place++) {
      const person = this.#sorted[place];
      if (person?.present) found.push(person);
    }
    return found;
  }

  #placeAfter(id: string): number {
    let [low, high] = [0, this.#sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (byId(this.#sorted[middle] ?? { id }, { id }) > 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
