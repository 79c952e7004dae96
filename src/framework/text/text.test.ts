import * as fc from "fast-check";
import { expect, test } from "vitest";
import { clip } from "../../platform/text/clip.ts";
import { plain, plainLine } from "./markdown.ts";
import { parseInteger, parseNumber, parseYesOrNo } from "./parse-values.ts";
import { translator } from "./translate.ts";

test("clip keeps what fits and never cuts an emoji apart", () => {
  expect(clip("abc", 3)).toBe("abc");
  expect(clip("abcd", 3)).toBe("ab…");
  expect(clip("a👩‍👩‍👧b", 6)).toBe("a…");
});

test("clipped text is within the limit and can be encoded", async () => {
  const unit = fc.constantFrom("a", "é", "e\u0301", "😀", "🇩🇪", "\ud83d");
  await fc.assert(
    fc.property(fc.string({ unit }), fc.nat(12), (text, max) => {
      const clipped = clip(text, max);
      return clipped.length <= max && clipped.isWellFormed();
    }),
  );
});

test.each([
  ["**bold** _it_ ~~x~~ ||y|| `z`", "\\*\\*bold\\*\\* \\_it\\_ \\~\\~x\\~\\~ \\|\\|y\\|\\| \\`z\\`"],
  ["[free](https://example.com)", "\\[free\\](https://example.com)"],
  ["<b> <@name>", "\\<b\\> \\<@name\\>"],
  ["# big\n-# small\n1. one\n> quote", "\\# big\n\\-# small\n1\\. one\n\\> quote"],
  ["ends with \\", "ends with \\\\"],
])("plain escapes %j", (text, escaped) => {
  expect(plain(text)).toBe(escaped);
});

test("plainLine keeps to one line", () => {
  expect(plainLine(" a\n\n b ")).toBe("a b");
});

test("t fills each placeholder once, and writes values the reader's way", () => {
  const t = translator("ja");
  expect(t("{a} {a} {b}", { a: "{b} $&", b: 1234 })).toBe("{b} $& {b} $& 1,234");
  expect(t("{items}", { items: { list: ["a", "b", "c"] } })).toBe("a, b, and c");
  expect(translator("en-GB")("{items}", { items: { list: ["a", "b", "c"] } })).toBe("a, b and c");
  expect([1, 2].map((count) => t.plural(count, "{count} case", "{count} cases"))).toEqual(["1 case", "2 cases"]);
});

test("numbers are read as people type them, and never guessed", () => {
  expect([" 12 ", "10 000", "−0.5", ".5", "１２", "1,5"].map((text) => parseNumber(text))).toEqual([
    12, 10_000, -0.5, 0.5, 12, 1.5,
  ]);
  for (const text of ["1,500", "1.000,5"]) expect(() => parseNumber(text)).toThrow("comma");
  for (const text of ["", "0x10", "1e3", "1 2", "Infinity"]) expect(() => parseNumber(text)).toThrow("isn't a number");
  expect(() => parseInteger("1.000")).toThrow("without separators");
  expect(() => parseInteger("1.5")).toThrow("whole");
  expect([" YES", "off", true].map(parseYesOrNo)).toEqual([true, false, true]);
});
