import * as fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { MAX_BATCH_EVENTS } from "../../src/platform/link/protocol.ts";
import { EventBuffer } from "./event-buffer.ts";
import { EventSender } from "./event-sender.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function event(guildId, seq, content = "") {
  return { guildId, stream: "session", seq, at: 0, kind: "messageCreate", data: { content } };
}

function drain(buffer) {
  const events = [];
  while (buffer.length > 0) {
    const batch = buffer.peek(() => true);
    events.push(...batch.events);
    for (const [guildId, upTo] of batch.upTo) buffer.acknowledge(guildId, upTo);
  }
  return events;
}

/** A sender whose link the test controls. */
function setUp() {
  const link = { up: true, seq: 0, sent: [] };
  const sender = new EventSender({
    send: (batch) => link.up && link.sent.push(batch) > 0,
    position: () => ({ sessionId: "session", resumeUrl: "", seq: link.seq, shardCount: 1, intents: 0 }),
  });
  return { link, sender, push: (guildId, content) => sender.push(event(guildId, ++link.seq, content)) };
}

test("ten minutes of long messages at 50 a second outlast an outage of the Worker", () => {
  const { link, sender, push } = setUp();
  link.up = false;
  for (let second = 0; second < 600; second++) {
    for (let n = 0; n < 50; n++) push(String(n % 3), "x".repeat(2_000));
    vi.advanceTimersByTime(1_000);
  }
  expect(sender.buffer).toMatchObject({ length: 30_000, overflow: 0 });

  link.up = true;
  sender.resend();
  while (sender.buffer.length > 0) {
    vi.advanceTimersToNextTimer();
    sender.acknowledge(link.sent.at(-1).id, []);
  }
  const received = link.sent.flatMap(({ events }) => events.map(({ seq }) => seq));
  expect(received).toHaveLength(30_000);
  expect(new Set(received).size).toBe(30_000);
  expect(link.sent.at(-1).checkpoint.seq).toBe(30_000);
});

test("a busy moment is sent as few batches, and a quiet one at once", () => {
  const { link, sender, push } = setUp();
  push("1");
  vi.advanceTimersByTime(1);
  expect(link.sent).toHaveLength(1);
  for (let ms = 0; ms < 1_000; ms += 10) {
    sender.acknowledge(link.sent.at(-1).id, []);
    push("1");
    vi.advanceTimersByTime(10);
  }
  expect(link.sent).toHaveLength(6);
});

test("a failing server is retried ever more slowly, holds up no other, and holds the checkpoint back", () => {
  const { link, sender, push } = setUp();
  push("failing");
  for (let second = 0; second < 120; second++) {
    push("healthy");
    vi.advanceTimersByTime(1_000);
    sender.acknowledge(link.sent.at(-1).id, ["failing"]);
  }
  const tries = link.sent.filter(({ events }) => events.some(({ guildId }) => guildId === "failing"));
  expect(tries.length).toBeLessThan(12);
  expect(sender.buffer.length).toBe(1);
  expect(link.sent.findLast((batch) => !tries.includes(batch)).checkpoint.seq).toBe(0);
});

test("whatever is lost or refused, each server gets every event in order, and no checkpoint skips one", async () => {
  const guild = fc.constantFrom("1", "2", "3");
  const step = fc.oneof(
    fc.record({ push: guild, times: fc.constantFrom(1, 3, MAX_BATCH_EVENTS) }),
    fc.record({ retry: fc.uniqueArray(guild), ackArrives: fc.boolean() }),
    fc.record({ linkUp: fc.boolean() }),
    fc.record({ wait: fc.constantFrom(1, 200, 20_000) }),
  );
  await fc.assert(
    fc.property(fc.array(step, { maxLength: 30, size: "max" }), (steps) => {
      const { link, sender, push } = setUp();
      const pushed = { 1: [], 2: [], 3: [] };
      const handled = { 1: [], 2: [], 3: [] };
      const answer = (retry, ackArrives) => {
        const batch = link.sent.shift();
        if (!batch) return;
        for (const { guildId, seq } of batch.events) {
          if (!retry.includes(guildId) && seq > (handled[guildId].at(-1) ?? 0)) handled[guildId].push(seq);
        }
        for (const id of retry.length === 0 ? ["1", "2", "3"] : []) {
          expect(pushed[id][handled[id].length] ?? Infinity).toBeGreaterThan(batch.checkpoint.seq);
        }
        if (ackArrives) sender.acknowledge(batch.id, retry);
      };
      for (const next of [...steps, { linkUp: true }]) {
        for (let n = 0; n < (next.times ?? 0); n++) {
          push(next.push);
          pushed[next.push].push(link.seq);
        }
        if (next.retry) answer(next.retry, next.ackArrives);
        if ("linkUp" in next) link.up = next.linkUp;
        if (next.linkUp) sender.resend();
        vi.advanceTimersByTime(next.wait ?? 0);
      }
      while (sender.buffer.length > 0) {
        vi.advanceTimersByTime(200);
        answer([], true);
      }
      sender.stop();
      expect(handled).toEqual(pushed);
    }),
    { numRuns: 60 },
  );
});

test("overflow drops the oldest events of the busiest server, counts them, and says so once", () => {
  const buffer = new EventBuffer(2_000);
  buffer.push(event("quiet", 1));
  for (let seq = 2; seq <= 101; seq++) buffer.push(event("busy", seq));
  expect(buffer.earliestAfter({ events: [], upTo: new Map([["quiet", 1]]) }, "session")).toBe(2);

  const [quiet, notice, ...kept] = drain(buffer);
  expect(quiet).toEqual(event("quiet", 1));
  expect(notice).toMatchObject({ kind: "catchUp", data: { voiceStates: null }, seq: kept[0].seq - 1 });
  expect(kept.at(-1).seq).toBe(101);
  expect(buffer.overflow).toBe(100 - kept.length);
});

test("the buffer stays within its bound, and every event is either kept or counted", async () => {
  const pushes = fc.array(fc.tuple(fc.constantFrom("1", "2", "3"), fc.nat(900)), { maxLength: 80, size: "max" });
  await fc.assert(
    fc.property(pushes, (list) => {
      const buffer = new EventBuffer(3_000);
      for (const [index, [guildId, length]] of list.entries()) buffer.push(event(guildId, index, "x".repeat(length)));
      const events = drain(buffer);
      const kept = events.filter(({ kind }) => kind === "messageCreate");
      expect(events.map((each) => JSON.stringify(each)).join("").length).toBeLessThanOrEqual(3_000);
      expect(kept.length + buffer.overflow).toBe(list.length);
      for (const id of ["1", "2", "3"]) {
        const lostAny = list.filter(([to]) => to === id).length > kept.filter((e) => e.guildId === id).length;
        expect(events.some(({ guildId, kind }) => guildId === id && kind === "catchUp")).toBe(lostAny);
      }
    }),
  );
});

test("a role change is pending until it is acknowledged, even if it was dropped", () => {
  const buffer = new EventBuffer(1_000);
  const roleDeleted = (seq) => ({ ...event("1", seq), kind: "roleDelete", data: { id: "2" } });
  buffer.push(roleDeleted(1));
  const { upTo } = buffer.peek(() => true);
  buffer.push(roleDeleted(2));
  buffer.acknowledge("1", upTo.get("1"));
  buffer.push(event("1", 3, "x".repeat(1_000)));
  expect([buffer.overflow, buffer.serversWithRoleChanges]).toEqual([2, ["1"]]);
  drain(buffer);
  expect(buffer.serversWithRoleChanges).toEqual([]);
});
