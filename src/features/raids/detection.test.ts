import * as fc from "fast-check";
import { expect, test } from "vitest";
import { addJoin, emptyJoinLog, findWave } from "./detection.ts";

const thresholds = { newAccounts: 10, allAccounts: 50, period: 60_000 };
const start = 1_800_000_000_000;

/** The kind of wave that each join completes, if any. */
function detect(joins) {
  let log = emptyJoinLog;
  return joins.map((join, index) => {
    log = addJoin(log, { id: String(index), name: "", ...join, at: start + join.at });
    return findWave(log, start + join.at, thresholds)?.kind;
  });
}

const spread = (count, from, gap, isNewAccount) =>
  Array.from({ length: count }, (_, index) => ({ at: from + index * gap, isNewAccount: isNewAccount(index) }));

test("the tenth new account within a minute makes a raid, and slower joins never do", () => {
  expect(detect(spread(10, 0, 6_000, () => true)).indexOf("raid")).toBe(9);
  expect(detect(spread(200, 0, 7_000, () => true)).filter(Boolean)).toEqual([]);
});

test("a shout-out is a surge, even though it brings some new accounts", () => {
  expect(new Set(detect(spread(300, 0, 200, (index) => index % 4 === 3)))).toEqual(new Set([undefined, "surge"]));
});

test("someone who keeps rejoining counts once", () => {
  const joins = spread(60, 0, 500, () => true).map((join) => ({ ...join, id: "1" }));
  expect(detect(joins).filter(Boolean)).toEqual([]);
});

test("a busy server's ordinary joins are no wave once their rate is known, but a raid on top of them is", () => {
  const ordinary = fc.array(fc.record({ gap: fc.integer({ min: 0, max: 6_000 }), isNewAccount: fc.boolean() }), {
    minLength: 100,
    maxLength: 100,
  });
  const history = spread(1_200, 0, 3_000, (index) => index % 2 === 0);
  fc.assert(
    fc.property(ordinary, (steps) => {
      const day = steps.map(({ gap, isNewAccount }, index) => ({
        at: 3_600_000 + index * 3_000 + gap / 2,
        isNewAccount,
      }));
      const kinds = detect([...history, ...day, ...spread(60, 3_910_000, 200, () => true)]);
      expect(kinds.slice(history.length, -60).filter(Boolean)).toEqual([]);
      expect(kinds.at(-1)).toBe("raid");
    }),
    { numRuns: 5 },
  );
});
