import { expect, onTestFinished, test, vi } from "vitest";
import { bareContext } from "../../../test/support/bare-context.ts";
import { countedFetch, withCallBudget } from "../../platform/call-budget.ts";
import { DiscordError } from "../../platform/discord/errors.ts";
import { willRetry } from "./retry.ts";
import { workQueue } from "./work-queue.ts";

test("a key that is added while it is worked on gets one more turn", async () => {
  const ctx = bareContext({ timers: { arm: async () => undefined } });
  const work = vi.fn();
  const queue = workQueue({ name: "queue", servers: async () => [], work });
  work.mockImplementationOnce(() => queue.add(ctx, ["key"]));
  await queue.add(ctx, ["key"]);
  await queue.add(ctx, ["key"]);
  expect(await queue.job.run(ctx, {})).toBeInstanceOf(Date);
  expect(await queue.job.run(ctx, {})).toBeUndefined();
  expect([work.mock.calls.length, queue.size(ctx)]).toEqual([2, 0]);
});

function stuckQueue(error, retry) {
  vi.setSystemTime(Date.now());
  onTestFinished(() => vi.useRealTimers());
  const ctx = bareContext({ timers: { arm: async () => undefined } });
  const work = vi.fn(async (_ctx, key) => {
    if (key.startsWith("stuck")) throw error;
  });
  const queue = workQueue({ name: "queue", servers: async () => [], retry, work });
  return { ctx, work, queue, run: () => queue.job.run(ctx, {}).catch((thrown) => thrown) };
}

const forbidden = new DiscordError("PUT /role", { status: 403, code: 50013, uncertain: false });

test("new keys are worked on at once, and do not speed up the retries of one that keeps failing", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  await queue.add(ctx, ["stuck"]);
  for (let joiner = 0; joiner < 600; joiner++) {
    await queue.add(ctx, [`joiner ${joiner}`]);
    await run();
    expect(queue.size(ctx)).toBe(1);
    vi.setSystemTime(Date.now() + 1000);
  }
  expect(work.mock.calls.filter(([, key]) => key === "stuck").length).toBeLessThanOrEqual(10);
});

test("a new key that meets an outage is retried soon, however long another has been stuck", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  await queue.add(ctx, ["stuck"]);
  for (let round = 0; round < 15; round++) {
    vi.setSystemTime(Date.now() + 3_600_000);
    await run();
  }
  work.mockRejectedValueOnce(new DiscordError("PUT /role", { status: 502, uncertain: true }));
  await queue.add(ctx, ["joiner"]);
  await run();
  vi.setSystemTime(Date.now() + 1000);
  await run();
  expect(queue.size(ctx)).toBe(1);
});

test("failed keys are all worked off once the cause is fixed", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  await queue.add(
    ctx,
    Array.from({ length: 100 }, (_, index) => `stuck ${index}`),
  );
  for (let turn = 0; turn < 5; turn++) await run();
  expect(work).toHaveBeenCalledTimes(100);
  work.mockResolvedValue(undefined);
  for (let next = await run(); next; next = await run()) vi.setSystemTime(next);
  expect(queue.size(ctx)).toBe(0);
});

test("keys that an outage held up get their turn promptly, even if part of their work is refused", async () => {
  const { ctx, work, queue, run } = stuckQueue(new DiscordError("PUT /role", { status: 429, uncertain: false }));
  await queue.add(
    ctx,
    Array.from({ length: 350 }, (_, index) => `stuck ${index}`),
  );
  for (let turn = 0; turn < 10; turn++) await run();
  work.mockClear().mockRejectedValue(forbidden);
  vi.setSystemTime(Date.now() + 1000);
  for (let turn = 0; turn < 10; turn++) expect(await run()).toEqual(new Date());
  expect(new Set(work.mock.calls.map(([, key]) => key)).size).toBe(350);
  expect(await run()).toBe(forbidden);
});

test("a block by Discord ends the run at once, and keeps every key", async () => {
  const block = { reason: "ip-ban", until: Date.now() + 60_000 };
  const { ctx, work, queue, run } = stuckQueue(new DiscordError("GET /", { status: 429, uncertain: false, block }));
  await queue.add(ctx, ["stuck 1", "stuck 2", "stuck 3"]);
  expect(await run()).toMatchObject({ block });
  expect([work.mock.calls.length, queue.size(ctx)]).toEqual([1, 3]);
});

test("a failed key that an earlier release stored is retried", async () => {
  const { ctx, queue, run } = stuckQueue(forbidden);
  ctx.storage.set("queue", "old", JSON.stringify({ since: 1, problem: "Discord won't let me do that." }), undefined);
  await run();
  expect(queue.size(ctx)).toBe(0);
});

test.each([1, 4, 12, 30])("keys of %i calls each stay within the 50 calls of a run", async (calls) => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  const fetch = vi.spyOn(globalThis, "fetch").mockResolvedValue(new Response());
  onTestFinished(() => fetch.mockRestore());
  work.mockImplementation(() => Promise.all(Array.from({ length: calls }, () => countedFetch("http://localhost/"))));
  await queue.add(
    ctx,
    Array.from({ length: 80 }, (_, index) => `key ${index}`),
  );
  await withCallBudget(run);
  expect(fetch.mock.calls.length).toBeGreaterThanOrEqual(30);
  expect(fetch.mock.calls.length).toBeLessThanOrEqual(45);
  expect(queue.size(ctx)).toBe(80 - work.mock.calls.length);
});

test("a key keeps its steps until it succeeds, and starts afresh if it was added again meanwhile", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  const seen = [];
  let started = 0;
  work.mockImplementation(async ({ step, attempt }) => {
    seen.push([await step("first", () => ++started), attempt]);
    if (seen.length === 1) throw forbidden;
  });
  await queue.add(ctx, ["key"]);
  await run();
  await queue.add(ctx, ["key"]);
  vi.setSystemTime(Date.now() + 1000);
  await run();
  expect(await run()).toBeUndefined();
  expect(seen).toEqual([
    [1, 1],
    [1, 2],
    [2, 1],
  ]);
});

test("stuck keys share one alert, and each is given up after its own attempts", async () => {
  const retry = { attempts: 4, alertAfter: 2, onStuck: vi.fn(), onGiveUp: vi.fn() };
  const { ctx, work, queue, run } = stuckQueue(forbidden, retry);
  await queue.add(ctx, ["stuck 1", "stuck 2"]);
  for (let round = 0; round < 6; round++) {
    await run();
    vi.setSystemTime(Date.now() + 60_000);
  }
  expect([work.mock.calls.length, retry.onStuck.mock.calls.length, queue.size(ctx)]).toEqual([8, 1, 0]);
  expect(retry.onGiveUp.mock.calls.map(([, key]) => key)).toEqual(["stuck 1", "stuck 2"]);
});

test("clearing the queue drops the key that is being worked on and the rest of its batch", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  work.mockImplementation(async () => {
    queue.clear(ctx);
    throw forbidden;
  });
  await queue.add(ctx, ["first", "second"]);
  expect(await run()).toBeUndefined();
  expect([work.mock.calls.length, queue.size(ctx)]).toEqual([1, 0]);
});

test("the queue's job outlasts the 36 attempts of other jobs, since nothing else may restart it", () => {
  const { queue } = stuckQueue(forbidden);
  expect(willRetry(queue.job.retry, 100, forbidden)).toBe(true);
});

test("a key that keeps crashing the run holds up no other", async () => {
  const { ctx, work, queue, run } = stuckQueue(forbidden);
  // A crashed attempt never returns.
  work.mockImplementation((_ctx, key) => (key === "crashing" ? new Promise(() => {}) : undefined));
  await queue.add(ctx, ["crashing", "harmless"]);
  for (let round = 0; round < 3; round++) {
    void run();
    await new Promise(setImmediate);
  }
  expect(work.mock.calls.map(([, key]) => key)).toEqual(["crashing", "crashing", "harmless", "crashing"]);
});

test("adding a key again schedules the job if that failed the first time", async () => {
  const arm = vi.fn().mockRejectedValueOnce(new Error("The timer restarted")).mockResolvedValue(undefined);
  const ctx = bareContext({ timers: { arm } });
  const queue = workQueue({ name: "queue", work: vi.fn() });
  await expect(queue.add(ctx, ["key"])).rejects.toThrow("The timer restarted");
  await queue.add(ctx, ["key"]);
  expect([queue.add(ctx, ["key"]), arm.mock.calls.length]).toEqual([undefined, 2]);
});
