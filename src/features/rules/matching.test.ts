import { expect, test } from "vitest";
import { isSameEmoji, parseEmoji } from "./emoji.ts";
import { compilePattern, compileSearch } from "./matching.ts";
import { assertFixedHost } from "./webhook.ts";

test.for([
  ["well, well", "Well, well!", true],
  ["well, well", "oh well", false],
  ["*hugs*", "*hugs*", true],
  ["*hugs*", "thugs", false],
  ["turnip\nswede, leek", "a leek", true],
] as const)("the phrase %j is in %j: %s", async ([phrase, text, expected]) => {
  expect((await compileSearch({ match: "phrase", text: phrase }))({ text })).toBe(expected);
});

test("a pattern that would backtrack for years just answers", async () => {
  const matches = await compilePattern("^(a+)+$");
  expect(matches(`${"a".repeat(4000)}!`)).toBe(false);
  expect(matches("AAA")).toBe(true);
});

test.for([
  ["(a)\\1", "Invalid regular expression"],
  ["a(?=b)", "Invalid regular expression"],
  ["(", "Invalid regular expression"],
  ["[a-z]{900}", "too complex"],
])("refuses the pattern %s", async ([pattern, problem]) => {
  await expect(compilePattern(pattern)).rejects.toThrow(problem);
});

test("reads emoji, and takes any skin tone for the same", () => {
  expect(parseEmoji("<a:party:123456789012345678>")).toEqual({ id: "123456789012345678", name: "party" });
  expect(isSameEmoji(parseEmoji("👍🏽"), parseEmoji("👍"))).toBe(true);
  expect(isSameEmoji(parseEmoji("👎"), parseEmoji("👍"))).toBe(false);
  expect(() => parseEmoji(":thumbsup:")).toThrow("Paste a single emoji");
});

test.for([
  ["https://{message}/x", "can't be used in a URL's domain"],
  ["https://example.com{message}", "can't be used in a URL's domain"],
  ["https:/\t/{message}/x", "can't be used in a URL's domain"],
  ["{message}", "can't be used in a URL's domain"],
  ["http://127.0.0.1/{message}", "private network"],
])("refuses the webhook URL %j", ([url, problem]) => {
  expect(() => assertFixedHost({ config: {} }, url)).toThrow(problem);
});
