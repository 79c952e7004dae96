import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { translator } from "../text/translate.ts";
import { Inbox } from "./inbox.ts";

// The limits that would take too long to reach in workerd. The rest is in test/system/link.
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** One feature whose first event never finishes, with room for two to wait. */
function stuckInbox() {
  const [handled, waiting, entries] = [[], [], new Map()];
  const log = { warn: vi.fn(), with: () => log };
  const events = {
    banAdd: (_ctx, { at }) => handled.push(at) === 1 && new Promise(() => {}),
    catchUp: () => handled.push("catchUp"),
  };
  const ctx = {
    t: translator("en-US"),
    log,
    bot: { features: [{ id: "stuck", events }] },
    settings: { load() {}, isOn: () => true },
    counters: { load() {} },
    storage: { get: (slot) => entries.get(slot), set: (slot, _key, value) => entries.set(slot, value) },
  };
  const inbox = new Inbox(ctx, {
    features: () => (waiting.length > 0 ? ["stuck"] : []),
    push: (_feature, event) => waiting.length < 2 && waiting.push(event) > 0,
    shift: () => waiting.shift(),
  });
  const deliver = (...seqs) =>
    inbox.deliver(seqs.map((seq) => ({ stream: "s", seq, at: seq, kind: "banAdd", data: {} })));
  return { handled, deliver };
}

test("a handler that never ends holds its feature up for 20 seconds", async () => {
  const { handled, deliver } = stuckInbox();
  await deliver(1, 2, 3);
  await vi.advanceTimersByTimeAsync(19_999);
  expect(handled).toEqual([1]);
  await vi.advanceTimersByTimeAsync(1);
  expect(handled).toEqual([1, 2, 3]);
});

test("a feature whose backlog overflowed is told once to catch up", async () => {
  const { handled, deliver } = stuckInbox();
  await deliver(1, 2, 3, 4, 5);
  await vi.advanceTimersByTimeAsync(20_000);
  await deliver(5, 6);
  expect(handled).toEqual([1, 2, 3, "catchUp", 6]);
});

test("a message that its only listener does not claim costs no write", async () => {
  const [messageCreate, set] = [vi.fn(), vi.fn()];
  const feature = { id: "typed", events: { messageCreate }, claims: (_ctx, { content }) => content === "!ping" };
  const ctx = {
    t: translator("en-US"),
    log: { with() {} },
    bot: { features: [feature] },
    settings: { load() {}, isOn: () => true },
    counters: { load() {} },
    storage: { get() {}, set },
  };
  const inbox = new Inbox(ctx, { features: () => [] });
  const say = (content, seq) =>
    inbox.deliver([{ stream: "s", seq, kind: "messageCreate", data: { content, author: {}, mentions: [] } }]);
  await say("hello", 1);
  expect(set).not.toHaveBeenCalled();
  await say("!ping", 2);
  expect(set).toHaveBeenCalledOnce();
  expect(messageCreate).toHaveBeenCalledOnce();
});
