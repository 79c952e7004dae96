import { expect, onTestFinished, test, vi } from "vitest";
import * as z from "zod";
import { bareContext } from "../../../test/support/bare-context.ts";
import {
  continueJob,
  countedFetch,
  createBot,
  DiscordError,
  day,
  isTransient,
  job,
  minute,
  StepInterrupted,
  stuckJobStatus,
  UserError,
} from "../../framework/index.ts";
import { runJob } from "../../framework/jobs/run.ts";
import { advanceTimer } from "./timer-state.ts";

const outage = new DiscordError("GET /", { status: 502, uncertain: true });
const failAlways = () => Promise.reject(outage);

/** A job in a server of its own, with timers that the test fires. */
function setUp(declaration) {
  vi.setSystemTime(0);
  onTestFinished(() => vi.useRealTimers());
  const declared = job({ name: "test.job", payload: z.object({}), ...declaration });
  const alertStaff = vi.fn(async () => true);
  const log = { with: () => log, info() {}, warn() {}, error: vi.fn() };
  const ctx = bareContext({
    bot: createBot([{ id: "test", title: "Test", description: "Test", jobs: [declared], alertStaff }]),
    settings: { load() {}, locale: "en-US" },
    counters: { load() {} },
    tally: { add() {} },
    discordBlocks: { isInDoubt: () => false },
    log,
  });
  function arm(key = "") {
    const order = { guildId: "1", job: "test.job", key, payload: "{}", dueAt: Date.now(), runId: crypto.randomUUID() };
    const timer = {
      state: { order, failures: 0 },
      call: () => runJob(ctx, timer.state.order, timer.state.failures + 1),
      async fire() {
        vi.setSystemTime(Math.max(Date.now(), timer.state.order.dueAt));
        timer.state = advanceTimer(timer.state, await timer.call());
      },
      crash() {
        timer.state = advanceTimer(timer.state, undefined);
      },
      async finish() {
        while (timer.state) await timer.fire();
      },
    };
    return timer;
  }
  return { ctx, arm, alertStaff, declared };
}

test("steps survive retries and continuations, but not into the next run", async () => {
  const endings = [failAlways, continueJob, () => new Date(), () => undefined];
  const seen = [];
  let started = 0;
  const { arm } = setUp({
    async run(ctx) {
      seen.push([await ctx.step("count", () => ++started), ctx.attempt]);
      return endings.shift()();
    },
  });
  await arm().finish();
  expect(seen).toEqual([
    [1, 1],
    [1, 2],
    [1, 1],
    [2, 1],
  ]);
});

test("a run that replaces a failing one does not inherit its steps", async () => {
  const work = vi.fn();
  const { arm } = setUp({ run: (ctx) => ctx.step("work", work).then(failAlways) });
  await arm().fire();
  await arm().fire();
  expect(work).toHaveBeenCalledTimes(2);
});

test("a job without steps writes nothing", async () => {
  const { ctx, arm } = setUp({ run: vi.fn().mockRejectedValueOnce(outage) });
  const writes = [vi.spyOn(ctx.storage, "set"), vi.spyOn(ctx.storage, "delete")];
  await arm().finish();
  expect(writes.flatMap(({ mock }) => mock.calls)).toEqual([]);
});

test("an at-most-once step is not repeated after a failure, or when a restarted timer calls twice", async () => {
  const work = vi.fn().mockRejectedValueOnce(outage);
  const onGiveUp = vi.fn();
  const { arm } = setUp({ retry: { onGiveUp }, run: (ctx) => ctx.step("work", work, { atMostOnce: true }) });
  await arm().finish();
  expect(work).toHaveBeenCalledTimes(1);
  expect(onGiveUp.mock.calls[0][2].error).toBeInstanceOf(StepInterrupted);

  const timer = arm();
  await Promise.all([timer.call(), timer.call()]);
  expect([work.mock.calls.length, onGiveUp.mock.calls.length]).toEqual([2, 1]);
});

test.each([
  ["found", 1],
  [undefined, 2],
])("a step whose recovery returns %s runs %i times", async (found, times) => {
  const work = vi.fn().mockRejectedValueOnce(outage).mockResolvedValue("made");
  const seen = [];
  const { arm } = setUp({ run: async (ctx) => seen.push(await ctx.step("work", work, { recover: () => found })) });
  await arm().finish();
  expect([seen, work.mock.calls.length]).toEqual([[found ?? "made"], times]);
});

test("by default a job is retried for about a day, and then logged as an error", async () => {
  const run = vi.fn(failAlways);
  const { ctx, arm } = setUp({ run });
  await arm().finish();
  expect([run.mock.calls.length, Math.round(Date.now() / day)]).toEqual([36, 1]);
  expect(ctx.log.error).toHaveBeenCalledExactlyOnceWith("Job given up");
});

test("jobs that one outage stalls share one alert, and are in /status until they succeed", async () => {
  const run = vi.fn(failAlways);
  const { ctx, arm, alertStaff } = setUp({ run });
  const timers = ["a", "b", "c"].map(arm);
  const fireAll = () => Promise.all(timers.map((timer) => timer.fire()));
  for (let round = 0; round < 9; round++) await fireAll();
  expect([alertStaff.mock.calls, stuckJobStatus(ctx)]).toEqual([[], []]);
  for (let round = 0; round < 5; round++) await fireAll();
  expect(alertStaff).toHaveBeenCalledTimes(1);
  expect(stuckJobStatus(ctx)).toMatchObject([{ label: "Test", value: expect.stringContaining("3 background tasks") }]);
  run.mockResolvedValue(undefined);
  await fireAll();
  expect(stuckJobStatus(ctx)).toEqual([]);
});

test("onStuck is called until its alert arrives, and a block uses up no attempt", async () => {
  const blocked = new DiscordError("GET /", { uncertain: false, block: { reason: "ip-ban", until: minute } });
  const run = vi.fn(failAlways).mockRejectedValueOnce(outage).mockRejectedValueOnce(blocked);
  const onStuck = vi.fn().mockResolvedValueOnce(false);
  const { arm, alertStaff } = setUp({ retry: { attempts: 5, alertAfter: 2, onStuck }, run });
  await arm().finish();
  expect(run.mock.calls.map(([{ attempt }]) => attempt)).toEqual([1, 2, 2, 3, 4, 5]);
  expect(onStuck.mock.calls.map(([, , { attempt }]) => attempt)).toEqual([2, 3]);
  expect(alertStaff).not.toHaveBeenCalled();
});

test("an error that the policy does not retry ends the run", async () => {
  const run = vi.fn().mockRejectedValueOnce(outage).mockRejectedValue(new UserError("No."));
  const onGiveUp = vi.fn();
  const { arm } = setUp({ retry: { shouldRetry: isTransient, onGiveUp }, run });
  await arm().finish();
  expect(onGiveUp.mock.calls).toMatchObject([[{}, {}, { attempt: 2, problem: "No." }]]);
});

test("attempts that crash follow the job's back-off and limit too", async () => {
  const run = vi.fn();
  const onGiveUp = vi.fn();
  const timer = setUp({ retry: { attempts: 2, backoff: { initial: minute }, onGiveUp }, run }).arm();
  timer.crash();
  await timer.fire();
  expect(timer.state).toMatchObject({ order: { dueAt: minute }, failures: 1 });
  timer.crash();
  await timer.finish();
  expect(run).not.toHaveBeenCalled();
  expect(onGiveUp.mock.calls).toMatchObject([[{}, {}, { attempt: 2, wasInterrupted: true }]]);
});

test("jobs that run at the same time each count only their own calls", async () => {
  vi.spyOn(globalThis, "fetch").mockResolvedValue(new Response());
  const left = [];
  const { arm } = setUp({
    async run(ctx) {
      for (let calls = 0; calls < 3; calls++) await ctx.lock("shared", () => countedFetch("http://localhost/"));
      left.push(ctx.callsLeft());
    },
  });
  await Promise.all([arm("a").fire(), arm("b").fire()]);
  expect(left).toEqual([42, 42]);
});

test("a job that was started inline waits for that part, and shares its steps", async () => {
  const work = vi.fn(async () => "result");
  const seen = [];
  const { ctx, declared } = setUp({ run: async ({ step }) => seen.push(await step("first", work)) });
  const fired = [];
  const timers = { arm: (scheduled) => fired.push(runJob(ctx, scheduled, 1)) };
  expect(await declared.startInline({ ...ctx, timers }, {}, ({ step }) => step("first", work))).toBe("result");
  await Promise.all(fired);
  expect([seen, work.mock.calls.length]).toEqual([["result"], 1]);
});
