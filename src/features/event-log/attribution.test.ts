import { snowflakeAt } from "edgewise/messages";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { matchDeletions } from "./attribution.ts";

const start = Date.UTC(2026, 0, 1);
const action = fc.record({
  by: fc.constantFrom("author", "ann", "bob"),
  authorId: fc.constantFrom("a", "b"),
  channelId: fc.constantFrom("1", "2"),
  isStored: fc.boolean(),
  /** The audit log counts it only after the next check. */
  isCountedLate: fc.boolean(),
});

/** Plays batches of deletions against an audit log that merges like Discord's, and returns who was named. */
function play(batches) {
  const entries = [];
  const results = [];
  let previous = { checkedAt: 0, counts: {} };
  const count = ({ by, authorId, channelId, at }) => {
    if (by === "author") return;
    const entry = entries.find(
      (each) => each.userId === by && each.authorId === authorId && each.channelId === channelId,
    );
    if (entry) entry.count++;
    else entries.push({ id: snowflakeAt(at), userId: by, authorId, channelId, count: 1 });
  };
  for (const [round, batch] of batches.entries()) {
    const done = batch.map((each, index) => ({
      ...each,
      messageId: `${round}/${index}`,
      at: start + round * 3000 + index,
    }));
    done.filter(({ isCountedLate }) => !isCountedLate).forEach(count);
    const seen = done.map((each) => ({ ...each, authorId: each.isStored ? each.authorId : undefined }));
    const { deleters, counts } = matchDeletions(seen, [], entries, previous);
    previous = { checkedAt: start + round * 3000 + 2000, counts };
    done.filter(({ isCountedLate }) => isCountedLate).forEach(count);
    results.push(...done.map(({ by, messageId }) => ({ by, named: deleters[messageId] })));
  }
  return results;
}

test("nobody is ever named for a deletion that wasn't theirs", () => {
  fc.assert(
    fc.property(fc.array(fc.array(action, { minLength: 1, maxLength: 3 })), (batches) => {
      for (const { by, named } of play(batches)) expect([by, undefined]).toContain(named);
    }),
    { numRuns: 1000 },
  );
});

test("a moderator is named each time that their merged entry goes up", () => {
  const deletion = { by: "ann", authorId: "a", channelId: "1", isStored: true };
  const named = play([[deletion], [deletion, deletion], [{ ...deletion, by: "bob" }]]).map(({ named }) => named);
  expect(named).toEqual(["ann", "ann", "ann", "bob"]);
});
