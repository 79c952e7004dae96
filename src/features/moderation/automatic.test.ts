import { day, hour, minute } from "edgewise";
import { expect, test } from "vitest";
import { translator } from "../../framework/text/translate.ts";
import { findSkipReason } from "./automatic.ts";

const present = { id: "1", username: "ann", member: { roles: [] } };
const absent = { id: "1", username: "ann" };
const recent = { number: 7, duration: minute };

test.for([
  ["a timeout during a longer one", "timeout", present, minute, 7 * day, undefined, /already have a longer timeout/],
  ["a timeout that outlasts the running one", "timeout", present, day, hour, undefined, undefined],
  ["a repeated timeout", "timeout", present, minute, minute / 2, recent, /Case #7/],
  ["a longer timeout right after a short one", "timeout", present, hour, minute / 2, recent, undefined],
  ["a repeat after the timeout was lifted", "timeout", present, minute, undefined, recent, undefined],
  ["a tempban during a permanent ban", "ban", absent, day, Infinity, undefined, /already banned/],
  ["a tempban during a longer one", "ban", absent, hour, day, undefined, /already banned/],
  ["a permanent ban during a tempban", "ban", absent, undefined, day, undefined, undefined],
  ["a repeated kick", "kick", absent, undefined, undefined, { number: 7 }, /Case #7/],
  ["a kick after they rejoined", "kick", present, undefined, undefined, { number: 7 }, undefined],
  ["a timeout after they left", "timeout", absent, minute, undefined, undefined, /no longer/],
])("%s", ([, action, target, duration, timeLeft, recentCase, skipped]) => {
  const running = timeLeft && { endsAt: timeLeft === Infinity ? null : Date.now() + timeLeft };
  const reason = findSkipReason({ t: translator("en-US") }, { action, target, duration }, running, recentCase);
  expect(reason).toEqual(skipped && expect.stringMatching(skipped));
});
