import { UserError } from "edgewise";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  advance,
  emptyQueue,
  enqueue,
  getCueId,
  goBack,
  loopModes,
  maxWaiting,
  moveTrack,
  removeAt,
  restartTrack,
  setLoop,
  shuffleWaiting,
} from "./queue.ts";
import { formatTime, parseSeek } from "./time.ts";

const seeded = { seed: 5, numRuns: 150 };
const track = (id, durationMs = 60_000) => ({ id, durationMs });
const queueOf = (ids, loop = "off") =>
  setLoop(
    enqueue(
      emptyQueue,
      [...ids].map((id) => track(id)),
    ),
    loop,
  );
const idsIn = ({ current, waiting }) => [...(current ? [current] : []), ...waiting].map(({ id }) => id);

test.for([
  ["off", "ended", "BC"],
  ["track", "ended", "ABC"],
  ["track", "skipped", "BC"],
  ["track", "failed", "BC"],
  ["queue", "ended", "BCA"],
  ["queue", "skipped", "BCA"],
  ["queue", "failed", "BC"],
])("with loop %s, ABC %s is %s", ([loop, reason, expected]) => {
  expect(idsIn(advance(queueOf("ABC", loop), reason)).join("")).toBe(expected);
});

test("going back undoes a skip, in a looping queue too", () => {
  for (const loop of loopModes) expect(idsIn(goBack(advance(queueOf("ABC", loop), "skipped")))).toEqual([..."ABC"]);
  expect(() => goBack(queueOf("A"))).toThrow("no previous track");
});

test("a blip is never looped", () => {
  expect(advance(setLoop(enqueue(emptyQueue, [track("A", 200)]), "track"), "ended").current).toBeNull();
});

test("nor is a track whose timestamp leaves only a blip", () => {
  const late = { ...track("A"), startMs: 59_800 };
  expect(advance(setLoop(enqueue(emptyQueue, [late]), "track"), "ended").current).toBeNull();
});

test("whatever is done, no track is doubled, the limit holds, and no cue comes back", async () => {
  let made = 0;
  const position = fc.integer({ min: 1, max: 6 });
  const keepsAll = (change) => (queue) => {
    const changed = change(queue);
    expect(idsIn(changed).toSorted()).toEqual(idsIn(queue).toSorted());
    expect(getCueId(changed)).toBe(getCueId(queue));
    return changed;
  };
  const step = fc.oneof(
    fc.constantFrom(1, 3, 499).map(
      (length) => (queue) =>
        enqueue(
          queue,
          Array.from({ length }, () => track(`t${made++}`)),
        ),
    ),
    fc.constantFrom("ended", "skipped", "failed").map((reason) => (queue) => advance(queue, reason)),
    fc.constantFrom(goBack, restartTrack, keepsAll(shuffleWaiting), keepsAll(setLoop)),
    position.map((at) => (queue) => removeAt(queue, at)),
    fc.tuple(position, position).map(([from, to]) => keepsAll((queue) => moveTrack(queue, from, to))),
  );
  const property = fc.property(fc.array(step, { minLength: 10, maxLength: 30 }), (steps) => {
    let queue = emptyQueue;
    const cues = [];
    for (const change of steps) {
      try {
        queue = change(queue);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
      expect(new Set(idsIn(queue)).size).toBe(idsIn(queue).length);
      expect(queue.waiting.length).toBeLessThanOrEqual(queue.current ? maxWaiting : 0);
      if (queue.current && getCueId(queue) !== cues.at(-1)) cues.push(getCueId(queue));
    }
    expect(new Set(cues).size).toBe(cues.length);
  });
  await fc.assert(property, seeded);
});

test("a time is read as people type it", async () => {
  for (const typed of ["90", " 1:30", "0:01:30", "1m30s", "1 Min 30 sec", "１:３０"]) {
    expect(parseSeek(typed)).toEqual({ milliseconds: 90_000, relative: false });
  }
  expect(parseSeek("− 10")).toEqual({ milliseconds: -10_000, relative: true });
  for (const typed of ["", "soon", "1:75", "1.30", "--5"])
    expect(() => parseSeek(typed)).toThrow("isn't a valid timestamp");
  const roundTrip = (seconds) => parseSeek(formatTime(seconds * 1000)).milliseconds === seconds * 1000;
  await fc.assert(fc.property(fc.nat(400_000), roundTrip), seeded);
});
