import { Watch } from "../tools/testing/watch.ts";
import { expect, limits, test } from "./harness.ts";

test("each command's line has its own round trips, without the copies of a first request", async ({
  guild,
  sandbox,
}) => {
  await Promise.all([
    guild.mod.run("warn", { user: guild.member, reason: "Spam" }),
    guild.mod.run("banlist"),
    guild.admin.run("config"),
  ]);
  await sandbox.flushLogs();
  const lines = sandbox.logs.filter(({ guildId, kind }) => guildId === guild.id && kind === "command");
  expect(Object.fromEntries(lines.map(({ name, queries }) => [name, queries]))).toEqual({
    warn: 0,
    banlist: 1,
    config: 0,
  });
});

test("a third round trip fails whichever test ran the command", async () => {
  const logs = [2, 3].map((queries) => ({ level: "info", kind: "command", name: "slow", queries }));
  const watch = new Watch({ logs, flushLogs() {}, discord: { takeViolations: () => [] } }, limits);
  expect(await watch.problems([])).toEqual(["/slow made 3 round trips to Postgres before its reply"]);
});
