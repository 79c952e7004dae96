import * as fc from "fast-check";
import { expect, test } from "vitest";
import { UserError } from "../errors/user-error.ts";
import { compactDuration, day, hour, minute, parseDuration, second } from "./duration.ts";
import { translator } from "./translate.ts";

const t = translator("en-US");

function problemWith(text) {
  try {
    return parseDuration(text);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return t(error.message, error.values);
  }
}

test.each([
  ["10s", 10 * second],
  ["3d", 3 * day],
  ["1h30m", 90 * minute],
  ["1H 30M", 90 * minute],
  ["2 Weeks", 14 * day],
  ["  1 day, 2 hrs and 5 min. ", day + 2 * hour + 5 * minute],
  ["1.5h", 90 * minute],
  ["1,5 hours", 90 * minute],
  ["1h,30m", 90 * minute],
  ["１０\u00a0ｍ", 10 * minute],
  ["for a week", 7 * day],
  ["(Three days)", 3 * day],
  ["3-day", 3 * day],
  ["half an hour", 30 * minute],
  ["an hour and a half", 90 * minute],
  ["für zwölf Stunden", 12 * hour],
  ["eine halbe Stunde", 30 * minute],
  ["1mo", 30 * day],
  ["1y", 365 * day],
])("reads %j", (text, expected) => {
  expect(parseDuration(text)).toBe(expected);
});

test.each([
  ["30", "30 needs a unit"],
  ["1h30", "30 needs a unit"],
  ["1,000s", "needs a unit"],
  ["", "isn't a valid duration"],
  ["a tag", "isn't a valid duration"],
  ["1:30", "isn't a valid duration"],
  ["-5m", "isn't a valid duration"],
  ["5 fortnights", "isn't a valid duration"],
  ["30m posted ads twice in 3 hours", "isn't a valid duration"],
  ["0s", "The minimum is 1 second"],
  ["366d", "The maximum is 365 days"],
  [`${"9".repeat(60)}y`, "The maximum is 365 days"],
])("refuses %j", (text, problem) => {
  expect(problemWith(text)).toContain(problem);
});

test("shows the exact length", () => {
  expect(t.duration(13 * day)).toBe("13 days");
  expect(t.duration(day + 61 * second)).toBe("1 day 1 minute 1 second");
});

test("reads back what it shows, in either form", async () => {
  await fc.assert(
    fc.property(fc.integer({ min: 1, max: 365 * 86_400 }), (seconds) => {
      expect(parseDuration(compactDuration(seconds * second))).toBe(seconds * second);
      expect(parseDuration(t.duration(seconds * second).toUpperCase())).toBe(seconds * second);
    }),
  );
});

test("any text gives a duration in range, or a refusal", async () => {
  const typed = fc.string({ unit: fc.constantFrom(..."0129 .,+-hmdswye", "and") });
  await fc.assert(
    fc.property(fc.oneof(typed, fc.string({ unit: "binary" })), (text) => {
      const result = problemWith(text);
      return typeof result === "string" || (result >= second && result <= 365 * day && result % second === 0);
    }),
    { numRuns: 1000 },
  );
});
