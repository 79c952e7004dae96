import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parsePastedJson } from "./pasted-json.ts";

test.each([
  ["in a code block", '```json\n{ "a": ["b"] }\n```'],
  ["with a comment and trailing commas", '// Ours\n{ "a": ["b",], // "quoted\n}'],
  ["indented by a web page", '{\n\u00a0\u00a0"a":\u200b ["b"]\n}'],
])("reads JSON %s", (_how, text) => {
  expect(parsePastedJson(text)).toEqual({ a: ["b"] });
});

test("names curly quotes as the cause", () => {
  expect(() => parsePastedJson("{ “a”: 1 }")).toThrow("curly quotes");
});

test("never changes what a string says", async () => {
  const text = fc.string({ unit: fc.constantFrom('"', "\\", "//", "```", ",", "]", "}", "\u00a0", "\n", "“") });
  const property = fc.property(fc.array(text), (texts) => {
    expect(parsePastedJson(JSON.stringify(texts, null, 2))).toEqual(texts);
  });
  await fc.assert(property);
});
