import { getLocalDate } from "edgewise/time";
import * as fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { countMistakes, dealCards, getOutcome, shuffle, submit, toggle } from "./connections/rules.ts";
import { parsePuzzleDate } from "./dates.ts";
import { computeStreaks } from "./streaks.ts";
import { markGuess, trackLetters } from "./wordle/rules.ts";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe("Wordle", () => {
  test.for([
    ["allee", "apple", "cpaac"],
    ["eerie", "crane", "aapac"],
    ["speed", "abide", "aapap"],
  ])("%s against %s", ([word, solution, initials]) => {
    expect(markGuess(word, solution).map((got) => got[0])).toEqual([...initials]);
  });

  test("a letter is colored as often as both words have it", async () => {
    const word = fc.stringMatching(/^[abc]{5}$/);
    const count = (text) => text.split("a").length - 1;
    await fc.assert(
      fc.property(word, word, (guess, solution) => {
        const colored = markGuess(guess, solution).filter((got, at) => guess[at] === "a" && got !== "absent");
        expect(colored).toHaveLength(Math.min(count(guess), count(solution)));
      }),
      { seed: 1 },
    );
  });

  test("the tracker keeps each letter's best mark", () => {
    const tried = trackLetters({ solution: "crane", guesses: [{ word: "eerie" }, { word: "ember" }] });
    expect(Object.fromEntries(tried)).toEqual({ e: "correct", r: "present", i: "absent", m: "absent", b: "absent" });
  });
});

describe("Connections", () => {
  const categories = [..."abcd"].map((title) => ({ title, cards: [1, 2, 3, 4].map((n) => title + n) }));

  test("no run of clicks loses a card, selects a fifth or takes a fifth life", async () => {
    const click = fc.oneof(
      { weight: 8, arbitrary: fc.integer({ min: -1, max: 16 }) },
      fc.constantFrom(submit, submit, shuffle),
    );
    await fc.assert(
      fc.property(fc.array(click, { minLength: 80, maxLength: 120 }), (clicks) => {
        let play = dealCards(categories);
        for (const next of clicks) {
          if (!getOutcome(play)) play = typeof next === "number" ? toggle(play, next) : next(play, "1");
        }
        expect(new Set(play.grid).size).toBe(16 - 4 * (play.guesses.length - countMistakes(play)));
        expect(play.grid).toEqual(expect.arrayContaining(play.selected));
        expect(Math.max(play.selected.length, countMistakes(play))).toBeLessThanOrEqual(4);
      }),
      { seed: 1 },
    );
  });

  test("a card's number says nothing of its group", () => {
    const groups = Array.from({ length: 200 }, () => dealCards(categories).cards[0].group);
    expect(new Set(groups).size).toBe(4);
  });
});

describe("dates", () => {
  const archive = { first: "2021-06-19", today: "2025-03-12" };

  test.for([
    ["Today", "2025-03-12"],
    ["yesterday", "2025-03-11"],
    ["3 days ago", "2025-03-09"],
    ["friday", "2025-03-07"],
    ["1 May", "2024-05-01"],
    ...[
      "2024-12-25",
      "2024/12/25",
      "25/12/2024",
      "12/25/24",
      "25.12.2024",
      "Dec 25, 2024",
      "Dec 25th, 2024",
      "25 december",
    ].map((text) => [text, "2024-12-25"]),
    ["2024-3-4", "2024-03-04"],
    ["4/4/2024", "2024-04-04"],
  ])("%s is %s", async ([text, date]) => {
    expect(await parsePuzzleDate(text, archive)).toBe(date);
  });

  test.for([
    ["03/04/2024", "could mean"],
    ["2021-06-18", "first puzzle"],
    ["tomorrow", "in the future"],
    ...["2024-02-30", "2024-13-45", "may 2024", "../../x", "soon", "5pm"].map((text) => [text, "couldn't understand"]),
  ])("%s is refused: %s", async ([text, problem]) => {
    await expect(parsePuzzleDate(text, archive)).rejects.toThrow(problem);
  });

  test("random reaches from the first puzzle to today's", async () => {
    vi.spyOn(Math, "random").mockReturnValueOnce(0).mockReturnValueOnce(0.999999);
    expect([await parsePuzzleDate("random", archive), await parsePuzzleDate("R", archive)]).toEqual(
      Object.values(archive),
    );
  });

  test("today follows the time zone", () => {
    vi.setSystemTime("2025-03-12T02:00Z");
    expect(["UTC", "America/New_York"].map((zone) => getLocalDate(zone, Date.now()))).toEqual([
      "2025-03-12",
      "2025-03-11",
    ]);
  });
});

// A letter for each day up to today: won, lost, won later from the archive, or not played.
test.for([
  ["www", 3, 3],
  ["ww-", 2, 2],
  ["ww--", 0, 2],
  ["wwl", 0, 2],
  ["wwaw", 1, 2],
  ["w-ww", 2, 2],
])("the days %s make a streak of %i, and a best of %i", ([days, current, best]) => {
  const results = [...days].flatMap((day, at) =>
    day === "-" ? [] : { date: `2025-03-0${at + 1}`, won: day !== "l", isDaily: day !== "a" },
  );
  expect(computeStreaks(results, `2025-03-0${days.length}`)).toEqual({ current, best });
});
