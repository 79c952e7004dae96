import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findPeak } from "./tally.ts";

test("the busiest period is found in whatever order the entries arrive", () => {
  const action = fc.record({
    kind: fc.constantFrom("roles", "members"),
    at: fc.nat(300),
    count: fc.integer({ min: 1, max: 3 }),
  });
  fc.assert(
    fc.property(fc.array(action, { minLength: 1 }), (actions) => {
      const totalFrom = (first) =>
        actions
          .filter(({ kind, at }) => kind === first.kind && at >= first.at && at < first.at + 60)
          .reduce((sum, { count }) => sum + count, 0);
      const peaks = actions.map((each, index) => findPeak(actions.slice(0, index), each, 60));
      expect(Math.max(...peaks)).toBe(Math.max(...actions.map(totalFrom)));
    }),
  );
});
