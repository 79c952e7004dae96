import { fileURLToPath } from "node:url";
import { day } from "edgewise";
import { buildRegistrations } from "edgewise/commands";
import { configure, expect, test } from "../../harness.ts";
import { features } from "./features.ts";

test("a restricted member gets no role: not one on its way, a join role or a promotion", async ({ startSandbox }) => {
  const entry = fileURLToPath(new URL("worker.ts", import.meta.url));
  const sandbox = await startSandbox({ entry, commands: buildRegistrations(features) });
  const guild = sandbox.discord.createGuild();
  const [from, to] = [guild.addRole("New"), guild.addRole("Regular")];
  await configure(guild, "join-roles", { Roles: [from] });
  await configure(guild, "auto-role", { "From role": from, "To role": to });
  const drained = () =>
    expect.poll(async () => (await guild.admin.run("status")).text).toMatch(/roles\*\*: 0 .*Promotions\*\*: 0 /s);

  const newcomer = guild.addMember("newcomer");
  const hold = guild.faults.inject("PUT /guilds/*/members/*/roles/*", { hold: true });
  await sandbox.cron();
  await hold.reached;
  const stripping = await guild.admin.run("strip", { user: newcomer }, { until: "acknowledged" });
  hold.lift();
  await stripping.waitFor(/Stripped/);
  await drained();
  expect(newcomer.roles.size).toBe(0);

  const [veteran, witness] = ["veteran", "witness"].map((name) =>
    guild.addMember(name, { roles: [from], joinedAt: Date.now() - 4 * day }),
  );
  await guild.admin.run("strip", { user: veteran });
  veteran.addRole(from);
  newcomer.leave();
  newcomer.join();
  await sandbox.cron();
  await sandbox.idle();
  await expect.poll(() => witness.roles.has(to)).toBe(true);
  await drained();
  expect([newcomer.roles.size, veteran.roles.has(to)]).toEqual([0, false]);
});
