import * as fc from "fast-check";
import { expect, test } from "vitest";
import { resolveNames, restoreNames } from "./mentions.ts";

const targets = [
  { name: "#rules", markup: "<#1>" },
  { name: "#rules-de", markup: "<#2>" },
  { name: "#general", markup: "<#3>" },
  { name: "#General", markup: "<#4>", isFallback: true },
  { name: "#twin", markup: "<#5>" },
  { name: "#twin", markup: "<#6>" },
  { name: "@Game", markup: "<@&7>" },
  { name: "@Game Night", markup: "<@&8>" },
  { name: ":otterwave:", markup: "<:otterwave:9>" },
  { name: ":30:", markup: "<a:30:10>" },
];

test.for([
  ["Read #rules.", "Read <#1>."],
  ["**#Rules** or (#rules-de), _#rules_", "**<#1>** or (<#2>), _<#1>_"],
  ["#General", "<#3>"],
  ["@game night, @Game!", "<@&8>, <@&7>!"],
  ["hi:otterwave::otterwave:", "hi<:otterwave:9><:otterwave:9>"],
])("%s is resolved", ([name, expected]) => {
  expect(resolveNames(name, targets)).toBe(expected);
});

test.for([
  "#rulesets, #rules-fr, #unknown, :unknown: and @everyone",
  "# rules, C#rules, ada@Game.example, at 12:30:45",
  "`#rules` ```\n:otterwave:\n``` \\#rules https://example.org/?a=#rules",
  "<#1> <:otterwave:9> <a:30:10> <@&7> <t:30:R>",
])("%s stays as it is", (text) => {
  expect(resolveNames(text, targets)).toBe(text);
});

test("an ambiguous name is refused with its choices", () => {
  expect(() => resolveNames("See #twin", targets)).toThrow(
    expect.objectContaining({ values: expect.objectContaining({ choices: "`<#5>` (<#5>), `<#6>` (<#6>)" }) }),
  );
});

test("markup is restored unless its name is unknown or would mean something else", () => {
  expect(restoreNames("<#1> <#4> <#5> <#99> `<#1>` <@&8>", targets)).toBe("#rules <#4> <#5> <#99> `<#1>` @Game Night");
  expect(restoreNames("<@&7> Night", targets)).toBe("<@&7> Night");
});

test("opening a text and saving it unchanged keeps what it means", async () => {
  const pieces = [...targets.map(({ markup }) => markup), "#rules", "@Game", ...` -\`\\:#@<>s1`, "de", " Night"];
  const texts = fc.array(fc.constantFrom(...pieces)).map((parts) => parts.join(""));
  await fc.assert(
    fc.property(texts, (text) => {
      expect(resolveNames(restoreNames(text, targets), targets)).toBe(resolveNames(text, targets));
    }),
  );
});
