import { expect, refusal, test } from "../harness.ts";

const METRICS_TOKEN = "a-token-for-the-metrics";

test("/metrics adds up servers across a restart, and tells of Postgres without a query", async ({
  startSandbox,
  expectErrors,
}) => {
  const sandbox = await startSandbox({ variables: { METRICS_TOKEN } });
  const scrape = (token = METRICS_TOKEN) =>
    sandbox.fetch("/metrics", { headers: { Authorization: `Bearer ${token}` } });
  const lines = async () => (await (await scrape()).text()).trimEnd().split("\n");
  const shows = (...wanted) =>
    expect.poll(lines).toEqual(expect.arrayContaining(wanted.map((line) => `edgewise_${line}`)));

  expect((await scrape("wrong")).status).toBe(401);
  expect((await scrape()).headers.get("Content-Type")).toContain("version=0.0.4");
  expect((await lines()).filter((line) => !line.startsWith("#")).join()).not.toContain("database_up");

  const [first, second] = [sandbox.discord.createGuild(), sandbox.discord.createGuild()];
  for (const guild of [first, second]) await guild.mod.run("ban", { user: guild.member, duration: "1h" });
  await first.mod.run("ban", { user: first.mod }, refusal);
  await first.mod.run("ping");
  // A count is written just after its reply.
  await shows('commands_total{name="ban",outcome="answered"} 2', 'commands_total{name="ban",outcome="refused"} 1');
  await sandbox.idle();
  await sandbox.restart({ METRICS_TOKEN });
  await sandbox.cron();
  await shows(
    'commands_total{name="ban",outcome="answered"} 2',
    'commands_total{name="ban",outcome="refused"} 1',
    'jobs_due{name="moderation.review"} 2',
    "tempbans_pending 2",
    "database_up 1",
    "cron_succeeded 1",
    "companion_up 0",
  );

  sandbox.bridge.down();
  await first.mod.run("mydata", {}, refusal);
  await shows(
    'commands_total{name="mydata",outcome="failed"} 1',
    'commands_total{name="ban",outcome="answered"} 2',
    "database_up 0",
  );
  expectErrors(/of the plan failed/);
  await sandbox.cron();
  await shows("cron_succeeded 0", "tempbans_pending 2");

  sandbox.bridge.heal();
  await sandbox.cron();
  await shows("database_up 1");
  sandbox.bridge.down();
  const scraped = await lines();
  expect(scraped).toContain("edgewise_database_up 1");
  expect(scraped.join()).not.toContain('name="ping"');
  for (const line of scraped) expect(line).toMatch(/^(# (HELP|TYPE) \w+ .+|\w+(\{(\w+="[^"]*",?)+\})? [\d.]+)$/);
});
