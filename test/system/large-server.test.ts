import { configure, expect, test } from "../harness.ts";

test("catching up on 50,000 members goes in small runs, and resumes after a restart", async ({ startSandbox }) => {
  const sandbox = await startSandbox();
  const { discord } = sandbox;
  const guild = discord.createGuild();
  for (let index = 0; index < 50_000; index++) guild.addMember(`member${index}`, { joinedAt: 0 });
  const role = guild.addRole("New");
  await configure(guild, "join-roles", { Roles: [role] });
  const missed = Array.from({ length: 60 }, (_, index) => guild.addMember(`missed${index}`));
  // As if time passed between calls: at Discord's pace this takes minutes.
  discord.events.on("log", () => discord.rateLimits.reset());
  const listings = () => guild.log.filter(({ path }) => /\/members(\?|$)/.test(path));
  const patiently = { timeout: 120_000 };

  await sandbox.cron();
  await expect.poll(() => listings().length, patiently).toBeGreaterThan(10);
  const hold = guild.faults.inject("GET /guilds/*/members", { hold: true });
  await hold.reached;
  await sandbox.restart();
  hold.lift();
  await expect.poll(() => missed.every((person) => person.roles.has(role)), patiently).toBe(true);

  // 51 pages, and the one that the restart cut off.
  expect(listings().length).toBeLessThanOrEqual(52);
  expect(guild.members.filter((person) => person.roles.has(role))).toHaveLength(60);
  await sandbox.idle();
  const countRuns = (job) => sandbox.logs.filter((line) => line.job === job && line.message === "Job done").length;
  expect(countRuns("join-roles.catch-up")).toBeGreaterThanOrEqual(9);
  // Two calls each, and no more than 50 calls a run.
  expect(countRuns("join-roles.give")).toBeGreaterThanOrEqual(3);
}, 240_000);
