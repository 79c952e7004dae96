import { command, option, UserError } from "edgewise";
import { listPrefixOptions } from "edgewise/commands";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { createBot } from "../../framework/index.ts";
import { translator } from "../../framework/text/translate.ts";
import { features } from "../index.ts";
import { bindArguments } from "./bind.ts";
import { stripPrefix } from "./prefix.ts";
import { splitWords } from "./words.ts";

const t = translator(undefined);
const seeded = { seed: 7, numRuns: 300 };

function parser(options, prefix?) {
  const order = listPrefixOptions(command({ name: "x", description: "x", options, prefix, run: () => "" }));
  const read = async ({ spec }, text) => {
    await spec.parse(text, { t }, {});
    return text;
  };
  return (line) =>
    bindArguments(t, order, line, read).then(Object.fromEntries, (error) => {
      if (error instanceof UserError) return t(error.message, error.values);
      throw error;
    });
}

const ban = parser(
  {
    user: option.choice("", { ann: "Ann", bob: "Bob" }),
    duration: option.duration("").optional(),
    reason: option.string("").optional(),
    keep_quiet: option.boolean("").optional(),
  },
  { rest: "reason" },
);
const pair = parser({ first: option.string(""), second: option.string("") });

test.for([
  ["ann", {}],
  ["ann 3d", { duration: "3d" }],
  ["ann 3d it's  a \"pattern", { duration: "3d", reason: "it's  a \"pattern" }],
  ["ann spam, again", { reason: "spam, again" }],
  ["ann 3 days spam", { duration: "3 days", reason: "spam" }],
  ["ann for 3 days flooding", { duration: "for 3 days", reason: "flooding" }],
  ["ann three days flooding", { duration: "three days", reason: "flooding" }],
  ["ann a week", { duration: "a week" }],
  ["ann (3d) flooding", { duration: "(3d)", reason: "flooding" }],
  ["ann für eine Woche Spam", { duration: "für eine Woche", reason: "Spam" }],
  ["ann 1d 12h spam", { duration: "1d 12h", reason: "spam" }],
  ["ann 1 hour and 5 min spam", { duration: "1 hour and 5 min", reason: "spam" }],
  ["ann spam duration:1d 12h", { duration: "1d 12h", reason: "spam" }],
  ["ann 1d 3d printer spam", { duration: "1d", reason: "3d printer spam" }],
  ["ann 3d alt account", { duration: "3d", reason: "alt account" }],
  ["ann 2 day old account", { reason: "2 day old account" }],
  ["ann a second account", { reason: "a second account" }],
  ["ann 3rd offense", { reason: "3rd offense" }],
  ["ann 18+ content", { reason: "18+ content" }],
  ["ann 4chan raid", { reason: "4chan raid" }],
  ["ann 10 mins after joining he spammed", { reason: "10 mins after joining he spammed" }],
  ["ann 2 alts duration:3d", { duration: "3d", reason: "2 alts" }],
  ["ann for 3 warnings", { reason: "for 3 warnings" }],
  ["“ann” „1h 30m“ ‘two words’", { duration: "1h 30m", reason: "two words" }],
  ["ann spam duration:3d", { duration: "3d", reason: "spam" }],
  ["Reason: 3rd offence USER=ann", { reason: "3rd offence" }],
  ["ann quoted user: bob", { reason: "quoted user: bob" }],
  ['ann "not duration:3d"', { reason: "not duration:3d" }],
  ["--duration 2w ann spam --keep-quiet", { duration: "2w", reason: "spam", keep_quiet: "true" }],
  ["ann ```js\nlet a;\n  b()\n```", { reason: "let a;\n  b()" }],
])("%s", async ([line, values]) => {
  expect(await ban(line)).toEqual({ user: "ann", ...values });
});

test.for([
  ["", "**user**: This is required."],
  ["eve 3d", "**user**: Choose one of: ann, bob."],
  ["ann 400d spam", "**duration**: That's too long"],
  ["ann 3x spam", "**duration**: That isn't a valid duration"],
  ["ann 3rd spam", "**duration**: That isn't a valid duration"],
  ["ann for two years", "**duration**: That's too long"],
  ["ann 30 spam", "**duration**: 30 needs a unit"],
  ["ann 2 alts", "put `reason:` in front of it"],
  ["ann spam duration:", "**duration**: This is required."],
])("%j is refused", async ([line, problem]) => {
  expect(await ban(line)).toContain(problem);
});

test("an optional argument gives its word back, a switch is its name, and either takes both forms", async () => {
  const parse = parser({
    count: option.integer("").optional(),
    loud: option.boolean("").optional(),
    when: option.either("", option.duration("Time"), option.choice("Word", { never: "Never" })).optional(),
  });
  expect(await parse("3 days")).toEqual({ when: "3 days" });
  expect(await parse("3 LOUD never")).toEqual({ count: "3", loud: "true", when: "never" });
  expect(await parse("3 soon")).toContain("**loud**");
});

test("two durations in a row stay two", async () => {
  const parse = parser({ age: option.duration("").optional(), deadline: option.duration("").optional() });
  expect(await parse("180d 14d")).toEqual({ age: "180d", deadline: "14d" });
});

test("any two texts survive quoting", async () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 }).filter((value) => value.trim() !== "");
  const quote = (value) => `"${value.replace(/["“”\\]/g, "\\$&")}"`;
  const property = fc.asyncProperty(text, text, async (first, second) => {
    expect(await pair(`${quote(first)} \n ${quote(second)}`)).toEqual({ first, second });
  });
  await fc.assert(property, seeded);
});

const pieces = ['"', "“", "”", "`", "```", "\\", " ", " ", "\n", "ann", "3d", "9", "duration:", "--reason", "=", "é"];
const line = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(""));

test("words cover every character but spaces, in order", async () => {
  const property = fc.property(line, (text) => {
    const spans = [...splitWords(text)].map(({ start, end }) => text.slice(start, end));
    expect(spans.join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
  });
  await fc.assert(property, seeded);
});

test("a number after the user is a duration or a refusal, never a permanent ban", async () => {
  const property = fc.asyncProperty(fc.nat(), line, async (number, text) => {
    const outcome = await ban(`ann ${number}${text}`);
    expect(typeof outcome === "string" || "duration" in outcome).toBe(true);
  });
  await fc.assert(property, seeded);
});

test.for([
  ["!m", " !M\u00a0 play x", "play x"],
  ["!m", "!mute x", undefined],
  ["!", "!play", "play"],
  ["hey bot", "Hey  bot play", "play"],
  ["$", "costs $5", undefined],
])("the prefix %s in %j", ([prefix, content, rest]) => {
  expect(stripPrefix(prefix, content)).toBe(rest);
});

test("no alias hides another name, and every hint names what exists", () => {
  const check = (nodes) => {
    const names = nodes.flatMap(({ name, prefix }) => [name, ...(prefix?.aliases ?? [])]);
    expect(names).toEqual([...new Set(names)]);
    for (const { commands, prefix, options } of nodes) {
      if (prefix?.default) expect(commands.map(({ name }) => name)).toContain(prefix.default);
      if (prefix?.rest) expect(options).toHaveProperty(prefix.rest);
      if (commands) check(commands);
    }
  };
  check(createBot(features).features.flatMap(({ commands }) => commands ?? []));
});

test.for([
  ["1 2 3 4 5 6 7 8 9 10 11 12 lucky ones", { numbers: "1 2 3 4 5 6 7 8 9 10 11 12", note: "lucky ones" }],
  ["1, 2 more", { numbers: "1, 2", note: "more" }],
  ["1, two more", expect.stringContaining("isn't a number")],
])("a list takes as many words as belong to it: %s", async ([line, expected]) => {
  const parse = parser({ numbers: option.list("", option.integer("")), note: option.string("").optional() });
  expect(await parse(line)).toEqual(expected);
});
