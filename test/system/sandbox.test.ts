import { packagePath } from "../../tools/package.ts";
import type { Sandbox } from "../../tools/sandbox/index.ts";
import { Watch } from "../../tools/testing/watch.ts";
import { expect, testWith } from "../harness.ts";

const test = testWith({ entry: packagePath("tools/sandbox/fixtures/worker.js"), variables: { GREETING: "hello" } });

const ask = async (sandbox: Sandbox, path = "/") => (await sandbox.fetch(path)).json();
const messages = (sandbox: Sandbox) => sandbox.logs.map(({ message }) => message);

test("a restart keeps the address, storage and alarms; a wipe keeps only the address", async ({ sandbox }) => {
  await ask(sandbox, "/arm?ms=1000");
  await sandbox.restart();
  expect(await ask(sandbox)).toMatchObject({ url: `${sandbox.url}/`, state: { armed: true } });
  await expect.poll(() => messages(sandbox)).toContain("rang");

  expect((await ask(sandbox, "/arm?ms=600000")).alarm).toEqual(expect.any(Number));
  await sandbox.wipe();
  expect(await ask(sandbox)).toEqual({
    url: `${sandbox.url}/`,
    now: expect.any(Number),
    greeting: "hello",
    state: {},
    alarm: null,
  });
});

test("a restart can change or unset a variable", async ({ sandbox }) => {
  await sandbox.restart({ GREETING: "hi" });
  expect((await ask(sandbox)).greeting).toBe("hi");
  await sandbox.restart({ GREETING: undefined });
  expect((await ask(sandbox)).greeting).toBeUndefined();
});

test("the next test has the variables back", async ({ sandbox }) => {
  expect((await ask(sandbox)).greeting).toBe("hello");
});

test("cron runs with wrangler.toml's schedule, and logs arrive parsed", async ({ sandbox }) => {
  expect(await sandbox.cron()).toBe("ok");
  await sandbox.flushLogs();
  expect(sandbox.logs).toContainEqual({ level: "warn", message: "ticked", cron: sandbox.crons[0] });
});

test("an uncaught exception counts against the test", async ({ sandbox, expectErrors }) => {
  expectErrors(/boom/);
  expect((await sandbox.fetch("/throw")).status).toBe(500);
  expect(await new Watch(sandbox).problems([])).toEqual([expect.stringContaining("boom")]);
});

test("a restart keeps the clock's offset, and the alarms that it has yet to reach", async ({ sandbox }) => {
  const countRings = () => messages(sandbox).filter((message) => message === "rang").length;
  const before = countRings();
  await sandbox.clock.advance("1d");
  await ask(sandbox, "/arm?ms=3600000");
  await sandbox.restart();
  expect((await ask(sandbox)).now).toBeGreaterThan(Date.now() + 86_000_000);
  await sandbox.clock.advance("58m");
  expect(countRings()).toBe(before);
  await sandbox.clock.advance("2m");
  expect(countRings()).toBe(before + 1);
  expect((await ask(sandbox)).alarm).toBeNull();
});

test("the next test has real time back, even after a restart", async ({ sandbox }) => {
  expect((await ask(sandbox)).now).toBeLessThan(Date.now() + 1_000);
});

test("an alarm that throws on the way is retried", async ({ sandbox, expectErrors }) => {
  expectErrors(/broken alarm/);
  await ask(sandbox, "/arm?ms=3600000&failures=2");
  const before = sandbox.logs.length;
  await sandbox.clock.advance("2h");
  const broken = expect.stringContaining("broken alarm");
  expect(messages(sandbox).slice(before)).toEqual([broken, broken, "rang"]);
});

test("idle waits for waitUntil", async ({ sandbox }) => {
  await ask(sandbox, "/later");
  await sandbox.idle();
  expect(messages(sandbox)).toContain("finished later");
});
