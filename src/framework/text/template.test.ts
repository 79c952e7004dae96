import * as fc from "fast-check";
import { expect, test } from "vitest";
import { fillTemplate, renderTemplate } from "./template.ts";

test("a value is never expanded again", async () => {
  const text = fc
    .array(fc.oneof(fc.constantFrom("{a}", "{b}", "$&", "{", "}"), fc.string()))
    .map((all) => all.join(""));
  const property = fc.property(text, text, (a, b) => {
    const values = new Map(Object.entries({ a: { text: a }, b: { text: b } }));
    expect(fillTemplate("{a}|{b}|{constructor}", values, (value) => value.text)).toBe(`${a}|${b}|{constructor}`);
  });
  await fc.assert(property, { seed: 1 });
});

test("an exact spelling wins over another case, and each placeholder is read once", async () => {
  let reads = 0;
  const placeholders = [
    { name: "User", read: () => "own" },
    { name: "user.nickname", aliases: ["user"], read: () => `shared${++reads}` },
  ];
  const template = "{User} {USER} {user} {User.Nickname} { user } {other}";
  expect(await renderTemplate(template, placeholders, {}, "text")).toBe("own own shared1 shared1 { user } {other}");
});
