import { expect, test } from "vitest";
import { Option } from "./option.ts";
import { option } from "./options.ts";

test("the deprecated `resembles` still claims a word that matches, and leaves other words to the parser", () => {
  const { spec } = new Option({ ...option.integer("Count").spec, resembles: /^\d/ }).optional();
  expect(spec.wordsMeant(["3x", "spam"])).toBe(1);
  expect(spec.wordsMeant(["spam"])).toBeUndefined();
});
