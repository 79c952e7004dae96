import { option, UserError } from "edgewise";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { translator } from "../text/translate.ts";

const t = translator(undefined);
const parse = async (item, text, bounds?) => {
  try {
    return await option.list("", item, bounds).spec.parse(text, { t }, {});
  } catch (error) {
    if (error instanceof UserError) return t(error.message, error.values);
    throw error;
  }
};
const [string, integer, number, duration] = [option.string, option.integer, option.number, option.duration].map(
  (build) => build(""),
);

test.for([
  [string, "tea  coffee", ["tea", "coffee"]],
  [string, "green tea, coffee;water\njuice,", ["green tea", "coffee", "water", "juice"]],
  [string, "green tea,", ["green tea"]],
  [string, '"green tea" “salt, pepper” it\'s', ["green tea", "salt, pepper", "it's"]],
  [integer, "1,2,3", [1, 2, 3]],
  [integer, "1 2, 500", [1, 2, 500]],
  [duration, "1h 30m", [5_400_000]],
  [duration, "1h, 30m", [3_600_000, 1_800_000]],
  [integer, "7, 1,500", expect.stringContaining("whether 1,500 is one number or several")],
  [number, "1,5", expect.stringContaining("whether 1,5 is one number or several")],
  [integer, "1 two 3", expect.stringMatching(/\*\*two\*\*.*isn't a number/)],
  [string, " , ", "Enter at least 1, separated by commas."],
  [string, "a ".repeat(101), "That list is too long. The maximum is 100."],
])("list %#", async ([item, text, expected]) => {
  expect(await parse(item, text)).toEqual(expected);
});

test("quoted items come back unchanged, whatever separates them", async () => {
  const items = fc.array(fc.stringMatching(/^[a-z][a-z ,;']{0,8}[a-z]$/), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(items, fc.constantFrom(" ", ",", " ; ", "\n"), async (list, separator) => {
    expect(await parse(string, list.map((item) => `"${item}"`).join(separator))).toEqual(list);
  });
  await fc.assert(property, { seed: 19, numRuns: 200 });
});
