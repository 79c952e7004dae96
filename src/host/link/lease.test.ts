import * as fc from "fast-check";
import { expect, test } from "vitest";
import { LEASE_MS } from "../../platform/link/protocol.ts";
import { decideClaim, type Lease } from "./lease.ts";

const held = { term: 3, holder: "a" };
const standby = { claimant: "b", heldTerm: null, connectedAt: 0 };

test("a standby waits until the holder has been silent for a whole lease", () => {
  expect(decideClaim(held, standby, 1_000, 1_000 + LEASE_MS - 1)).toBeUndefined();
  expect(decideClaim(held, standby, 1_000, 1_000 + LEASE_MS)).toEqual({ term: 4, holder: "b" });
});

test("a released lease is taken at once", () => {
  expect(decideClaim({ term: 3, holder: null }, standby, 0, 0)).toEqual({ term: 4, holder: "b" });
});

test("after a long outage the holder keeps its term, even if the standby is back first", () => {
  const now = 600_000;
  expect(decideClaim(held, { ...standby, connectedAt: now }, 0, now)).toBeUndefined();
  expect(decideClaim(held, { claimant: "a", heldTerm: 3, connectedAt: now }, 0, now + 3_000)).toEqual(held);
});

test("a deposed holder gets nothing for its old term", () => {
  expect(decideClaim(held, { ...standby, heldTerm: 2 }, 1_000, 2_000)).toBeUndefined();
});

test("with the link's storage wiped, the active companion keeps its term", () => {
  expect(decideClaim(undefined, { ...standby, heldTerm: 9 }, 0, 0)).toEqual({ term: 9, holder: "b" });
  expect(decideClaim(undefined, standby, 0, 0)).toEqual({ term: 1, holder: "b" });
});

test("no term has two holders, and none begins while the last holder could still be acting", async () => {
  const step = fc.record({
    who: fc.constantFrom("a", "b", "c"),
    act: fc.constantFrom("claim", "ping"),
    after: fc.integer({ min: 0, max: LEASE_MS }),
  });
  await fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
      const heard = new Map();
      const terms = new Map();
      let lease: Lease | undefined;
      let now = 0;
      for (const { who, act, after } of steps) {
        now += after;
        const claim = { claimant: who, heldTerm: terms.get(who) ?? null, connectedAt: 0 };
        const won = act === "claim" && decideClaim(lease, claim, heard.get(lease?.holder), now);
        if (won && lease && lease.holder !== who) {
          expect(won.term).toBeGreaterThan(Math.max(...terms.values()));
          expect(now - heard.get(lease.holder)).toBeGreaterThanOrEqual(LEASE_MS);
        }
        if (won) terms.set(who, won.term);
        lease = won || lease;
        heard.set(who, now);
      }
    }),
  );
});
