import { inject } from "vitest";
import { bundleWorker } from "../../../tools/sandbox/worker/bundle.ts";
import { cutConnection, expect, test } from "../../harness.ts";
import { Folder } from "../../support/cli.ts";
import { checkOutRelease, RELEASE } from "../../support/release.ts";

// A scenario uses one feature on the release, and returns a check to run after the upgrade. Its first half talks to
// the release, so the labels and texts there never change. Each file lists its scenarios by when they run.
const files = Object.values(import.meta.glob("./scenarios/*.ts", { eager: true }));
const beforeBackup = files.flatMap((file) => file.beforeBackup ?? []);
/** These leave their state in the server's object. A backup would flush some of it to Postgres. */
const afterBackup = files.flatMap((file) => file.afterBackup ?? []);
/**
 * These come last, so that they are still waiting when the release stops.
 * They return `{ isPending, whileStopped?, check }`.
 */
const timers = files.flatMap((file) => file.timers ?? []);

/** One after another, since they share a server and its rate limits. */
async function runAll(scenarios, stage) {
  const results = [];
  for (const scenario of scenarios) results.push(await scenario(stage));
  return results;
}

test(`everything carries on after an upgrade from ${RELEASE}`, async ({ startSandbox, databaseUrl, expectErrors }) => {
  expectErrors(cutConnection);
  await using release = await checkOutRelease(RELEASE);
  const [sandbox, today] = await Promise.all([
    startSandbox({ databaseUrl, ...release.sandboxOptions }),
    bundleWorker(inject("cacheDirectory")),
  ]);
  const stage = { sandbox, guild: sandbox.guild };
  const operator = new Folder().setVariables(sandbox.variables);
  const succeeds = async (running) => expect(await running).toMatchObject({ code: 0 });
  const isOnline = async () => (await (await sandbox.fetch("/health")).text()).includes('"online"');

  // Operators update the companion later than the Worker, so the release's runs throughout.
  const companion = await sandbox.upstreams.companions.spawn({ entry: release.companion });
  await expect.poll(isOnline).toBe(true);
  const checks = await runAll(beforeBackup, stage);
  await succeeds(operator.spawn([...release.cli, "backup", "release.backup.jsonl"]).finished);
  const readCases = () => sandbox.sql("select number, reason from moderation_cases order by number");
  const casesInBackup = await readCases();
  checks.push(...(await runAll(afterBackup, stage)));
  const waiting = await runAll(timers, stage);

  await sandbox.deploy(today, async () => {
    expect(waiting.filter(({ isPending }) => !isPending())).toEqual([]);
    for (const timer of waiting) timer.whileStopped?.();
    await succeeds(operator.edgewise("migrate"));
    await succeeds(operator.edgewise("register"));
  });
  await expect.poll(isOnline).toBe(true);
  for (const check of [...checks, ...waiting.map((timer) => timer.check)]) await check();
  expect(companion.logs.filter(({ level }) => level === "error")).toEqual([]);

  await succeeds(operator.edgewise("restore", "release.backup.jsonl", "--yes"));
  expect(await readCases()).toEqual(casesInBackup);
  expect((await stage.guild.admin.run("feed list")).text).toContain("Blog");
});
