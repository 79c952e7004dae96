import { expect, refusal, test } from "../framework/fixture/harness.ts";

const acknowledged = { until: "acknowledged" };

test("whoever is left waiting on a deferral is told, and a confirmation expires", async ({ guild, sandbox }) => {
  const deferrals = (server) =>
    sandbox.logs.filter((line) => line.guildId === server.id && line.message === "Deferred");
  const question = await guild.mod.run("launch");
  const buttons = await guild.member.run("buttons");

  // Discord takes the interim text, and fails the private answer that follows it.
  const other = sandbox.discord.createGuild();
  const slowness = other.faults.inject("GET /guilds/*/roles", { hold: true });
  const failure = other.faults.inject("POST /webhooks/*/*", { status: 502, times: 1 });
  const undelivered = await other.member.run("slow", { next: "refuse" }, acknowledged);
  slowness.lift();
  await failure.reached;

  guild.faults.inject("GET /guilds/*/roles", { hold: true });
  const cutOff = await Promise.all([
    guild.member.run("slow", { next: "answer" }, acknowledged),
    buttons.click("Slow", acknowledged),
  ]);
  await expect.poll(() => deferrals(guild)).toHaveLength(2);
  await sandbox.restart();
  await sandbox.clock.advance("35s");

  for (const reply of [undelivered, ...cutOff]) {
    expect((await reply.waitFor("private")).text).toContain("I was interrupted");
  }
  expect((await question.click("Confirm", refusal)).text).toContain("expired");
});
