import * as fc from "fast-check";
import { expect, test } from "vitest";
import { computePoints, measureVisibleLength } from "./curve.ts";

const curve = { charactersPerXp: 25, xpPerLevel: 100, scaling: 0.5, maxXpPerMessage: 20 };

test.each([
  [0, 50, 2000],
  [1, 50, 2000],
  [10, 50, 930],
  [0, 4000, 20_000],
])("at level %i, %i characters earn %i thousandths", (level, characters, points) => {
  expect(computePoints(curve, level, characters)).toBe(points);
});

test("every message earns something, and never more at a higher level", async () => {
  const property = fc.property(fc.nat(1e6), fc.integer({ min: 1, max: 4000 }), (level, characters) => {
    const points = computePoints(curve, level + 1, characters);
    expect(Number.isSafeInteger(points) && points > 0).toBe(true);
    expect(points).toBeLessThanOrEqual(computePoints(curve, level, characters));
  });
  await fc.assert(property, { seed: 1 });
});

test("padding, links and custom emoji do not make a message long", () => {
  expect(measureVisibleLength(`a${" ".repeat(99)}https://example.org/long <:party:123456789012345678>😀`)).toBe(6);
});
