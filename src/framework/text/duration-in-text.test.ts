import * as fc from "fast-check";
import { expect, test } from "vitest";
import { countDurationWords, findDurationAttempt } from "./duration-in-text.ts";

test.each([
  ["flooding for 3 days", "3 days"],
  ["spam (3d)", "3d"],
  ["spam, three days", "three days"],
  ["spam - a week", "a week"],
  ["3-day ban for spam", "3-day"],
  ["spam 1h30m", "1h"],
  ["spam for 3 dyas", "3 dyas"],
  ["spam 2 wekes", "2 wekes"],
  ["spam 3dd", "3dd"],
  ["thre days, spam", "thre days"],
  ["threedays", "threedays"],
  ["cool off for a couple of days", "couple of days"],
  ["out for the weekend", "for the weekend"],
  ["until Friday", "until Friday"],
  ["week ban", "week ban"],
  ["week, spam", "week"],
  ["temp ban for spam", "temp"],
  ["spam for 30", "for 30"],
  ["unban in 5 days", "5 days"],
  ["rule 3 unban in 5 days", "5 days"],
  ["broke a rule 3 days", "3 days"],
  ["warned many times, a week", "a week"],
  ["should last 3 days", "3 days"],
  ["evading, 3 days alt account", "3 days"],
  ["3 days of spam", "3 days"],
  ["<3d> spam", "3d"],
  ["spam 6mths", "6mths"],
  ["spam 86400s", "86400s"],
  ["spam, thirteen days", "thirteen days"],
  ["spam ½ day", "½ day"],
  ["spam, 2 nights", "2 nights"],
  ["spam days:3", "days:3"],
  ["spam, week-long ban", "week-long"],
  ["temporary - spam", "temporary"],
  ["see you next week", "next week"],
  ["spam, back on Monday", "back on Monday"],
  ["out for the rest of the day", "for the rest of"],
  ["until Jan 5", "until Jan"],
  ["till the end of the month", "till the end"],
  ["until <t:1800000000:R>", "until <t:1800000000:R>"],
  ["for 3 days old troll", "3 days"],
  ["a week old troll", "a week"],
  ["3 days after joining a raid", "3 days"],
  ["spam 3 days, old troll", "3 days"],
  ["Spam, für drei Tage", "drei Tage"],
  ["Spam eine Woche", "eine Woche"],
  ["Spam 2 Wochn", "2 Wochn"],
  ["ein paar Tage Pause", "paar Tage"],
  ["bis morgen", "bis morgen"],
  ["3-tägig", "tägig"],
])("%j is an attempt at a duration", (text, attempt) => {
  expect(findDurationAttempt(text)).toBe(attempt);
});

test.each([
  "posted 30 invites",
  "rule 3",
  "for 3 warnings",
  "3rd offense, see case #12",
  "a second account",
  "spam in 4 channels and 12 DMs",
  "pinged 2 mods 3 times a day",
  "20 messages in 5 seconds",
  "3 warnings in 2 days",
  "account is 2 days old",
  "joined 5 minutes ago and spammed",
  "2 day old account",
  "12 years old",
  "posted gore 10 mins after joining",
  "spamming for days",
  "second time in a week",
  "kept going until the mods came",
  "under 13 years",
  "a $5m crypto scam",
  "used a temp email",
  "tag abuse, used a tag 3 ways",
  "alt of user42d",
  "https://pics.example/shot_3d_a.png <@123456789012345678> <:3d:123456789012345678>",
  "Spam seit 3 Tagen",
  "Konto ist 2 Tage alt",
  "Regel 3, 20 Einladungen",
])("%j is an ordinary reason", (text) => {
  expect(findDurationAttempt(text)).toBeUndefined();
});

test("any words give a count among them, and any text an excerpt of itself", async () => {
  const word = fc.oneof(fc.constantFrom("3", "3d", "for", "a", "days", "of", "old", "(", "and"), fc.string());
  const property = fc.property(fc.array(word, { maxLength: 10 }), (words) => {
    expect(countDurationWords(words)).toBeLessThanOrEqual(words.length);
    expect(words.join(" ")).toContain(findDurationAttempt(words.join(" ")) ?? "");
  });
  await fc.assert(property);
});
