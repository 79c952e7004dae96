import * as fc from "fast-check";
import { expect, test } from "vitest";
import { day, hour } from "../text/duration.ts";
import { formatWeeklyTime, nextWeekly, parseWeeklyTime } from "./weekly.ts";

const anyTime = fc.record({ weekday: fc.nat(6), minutes: fc.nat(1439) });

test.each([
  ["keeps 09:00 into summer", "Monday 09:00", "Europe/Berlin", "2026-03-23T08:00Z", "2026-03-30T07:00Z"],
  ["keeps 09:00 into winter", "Monday 09:00", "Europe/Berlin", "2026-10-19T07:00Z", "2026-10-26T08:00Z"],
  ["delays a skipped time", "Sunday 02:30", "Europe/Berlin", "2026-03-28T00:00Z", "2026-03-29T01:30Z"],
  ["still waits for it after the jump", "Sunday 02:30", "Europe/Berlin", "2026-03-29T01:10Z", "2026-03-29T01:30Z"],
  ["takes a repeated time first", "Sunday 02:30", "Europe/Berlin", "2026-10-24T00:00Z", "2026-10-25T00:30Z"],
  ["and not again", "Sunday 02:30", "Europe/Berlin", "2026-10-25T01:10Z", "2026-11-01T01:30Z"],
  ["carries a skipped hour past midnight", "Saturday 23:30", "America/Nuuk", "2026-03-29T01:10Z", "2026-03-29T01:30Z"],
])("the schedule %s", (_name, when, zone, after, expected) => {
  expect(nextWeekly(parseWeeklyTime(when), zone, new Date(after))).toEqual(new Date(expected));
});

test("a year has one moment a week, at that wall time unless the clocks skipped it", async () => {
  const zones = ["Europe/Berlin", "America/New_York", "America/Santiago", "Australia/Lord_Howe", "Pacific/Chatham"];
  const nearChange = fc.record({ weekday: fc.constant(0), minutes: fc.nat(240) });
  const property = fc.property(fc.constantFrom(...zones), fc.oneof(anyTime, nearChange), (timeZone, when) => {
    const clock = new Intl.DateTimeFormat("en-GB", { timeZone, weekday: "long", hour: "2-digit", minute: "2-digit" });
    let last = Number(nextWeekly(when, timeZone, Date.UTC(2026, 0)));
    let skipped = 0;
    for (let week = 0; week < 52; week++) {
      const next = Number(nextWeekly(when, timeZone, last));
      expect(Math.abs(next - last - 7 * day)).toBeLessThanOrEqual(hour);
      expect(Number(nextWeekly(when, timeZone, next - 1))).toBe(next);
      if (clock.format(next) !== formatWeeklyTime(when)) skipped++;
      last = next;
    }
    expect(skipped).toBeLessThanOrEqual(when.weekday === 0 && when.minutes < 240 ? 1 : 0);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test("what is shown reads back", async () => {
  const property = fc.property(anyTime, (when) => {
    expect(parseWeeklyTime(formatWeeklyTime(when))).toEqual({ ...when });
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  ["mon 9am", "Monday 09:00"],
  [" Fridays  at 17.30", "Friday 17:30"],
  ["every SUN, 12 a.m.", "Sunday 00:00"],
  ["Thurs 12:15pm", "Thursday 12:15"],
])("%s is %s", (typed, shown) => expect(formatWeeklyTime(parseWeeklyTime(typed))).toBe(shown));

test.each(["Monday", "9:00", "s 9", "Monday 24:00", "Monday 9:60", "Monday 13pm"])("%s is refused", (typed) => {
  expect(() => parseWeeklyTime(typed)).toThrow("Enter a day of the week and a time");
});
