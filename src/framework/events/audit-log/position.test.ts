import * as fc from "fast-check";
import { expect, test } from "vitest";
import { createdAt, snowflakeAt } from "../../entities.ts";
import { advancePosition, auditLogPosition, claimEntries, settleTime, startPosition } from "./position.ts";

const start = Date.UTC(2026, 0, 1);
const time = fc.integer({ min: 0, max: 5 * settleTime });
const entry = fc.record({
  created: time,
  /** How long it takes to appear in the REST API. */
  lag: fc.integer({ min: 0, max: settleTime - 1 }),
  /** When the gateway delivers it: never, late, or more than once. */
  delays: fc.array(time, { maxLength: 2 }),
});

test("every entry is claimed once, however the gateway and the reads interleave", async () => {
  await fc.assert(
    fc.property(fc.uniqueArray(entry, { selector: ({ created }) => created }), fc.array(time), (specs, readTimes) => {
      const values = new Map();
      const ctx = { persisted: { get: (name) => values.get(name), set: (name, _key, json) => values.set(name, json) } };
      const entries = specs
        .toSorted((a, b) => a.created - b.created)
        .map((spec) => ({ ...spec, id: snowflakeAt(start + spec.created) }));
      const claimed = [];
      function read(at) {
        const after = BigInt(auditLogPosition.get(ctx).after);
        const page = entries.filter(({ id, lag }) => BigInt(id) > after && createdAt(id) + lag <= start + at);
        claimed.push(...claimEntries(ctx, page));
        advancePosition(ctx, page, start + at);
      }
      const steps = [
        ...[...readTimes, 20 * settleTime].map((at) => ({ at, run: () => read(at) })),
        ...entries.flatMap((one) =>
          one.delays.map((delay) => ({
            at: one.created + delay,
            run: () => claimed.push(...claimEntries(ctx, [one])),
          })),
        ),
      ];

      auditLogPosition.set(ctx, startPosition(start));
      for (const { run } of steps.toSorted((a, b) => a.at - b.at)) run();
      expect(claimed.toSorted((a, b) => a.created - b.created)).toEqual(entries);
      expect(auditLogPosition.get(ctx).seen).toEqual([]);
    }),
  );
});
