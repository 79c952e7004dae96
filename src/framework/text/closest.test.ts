import { expect, test } from "vitest";
import { findClosest } from "./closest.ts";

const names = ["ban", "unban", "rank", "leaderboard", "memberCount"];

test.for([
  ["BAN", "ban"],
  ["bna", "ban"],
  ["bann", "ban"],
  ["unbn", "unban"],
  ["rakn", "rank"],
  ["tank", "rank"],
  ["laederbaord", "leaderboard"],
  ["member_count", "memberCount"],
])("%s is closest to %s", ([word, expected]) => {
  expect(findClosest(word, names)).toBe(expected);
});

test.for(["", "b", "ba", "bot", "kick", "leaders"])("nothing is close to %j", (word) => {
  expect(findClosest(word, names)).toBeUndefined();
});

test("the closest candidate wins, and then the first", () => {
  expect(findClosest("status", ["stats", "status"])).toBe("status");
  expect(findClosest("lick", ["kick", "lock"])).toBe("kick");
});

test("very long input is not compared", () => {
  const long = "a".repeat(100_000);
  expect(findClosest(long, [`${long}b`])).toBeUndefined();
});
