import { configure, expect } from "../harness.ts";
import { noticeFor, test } from "../support/minecraft.ts";

test("a chargeback outlives a failed alert and the loss of every object", async ({ home, sandbox, expectErrors }) => {
  expectErrors(/Network connection lost/);
  const { guild, staffChannel } = home;
  const premium = home.role("Premium");
  const member = guild.addMember("buyer", { roles: [premium] });
  const refusal = guild.faults.inject("POST /channels/*/messages", { status: 403, code: 50013 });
  await sandbox.upstreams.minecraft.sendChargeback(noticeFor(member.id));
  await refusal.reached;
  await sandbox.wipe();
  refusal.lift();
  await sandbox.cron();
  await expect.poll(() => staffChannel.messages).toHaveLength(1);

  // With no companion to put the role back, the record alone must keep a donator role from them.
  member.leave();
  member.join();
  const other = guild.addMember("other");
  home.plugin.donators = [member, other].map(({ id }) => ({ discord_id: id, tier: "premium" }));
  await configure(guild, "minecraft.donators", { Tiers: `premium = ${premium.id}` });
  await expect.poll(() => other.roles.has(premium)).toBe(true);
  expect(member.roles.size).toBe(0);
  await guild.mod.click(staffChannel.messages[0], "Restore roles");
  expect(member.roles).toEqual(new Set([premium]));
});

test("50,000 members are synced in steps that survive a restart", async ({ startSandbox, expectErrors }) => {
  expectErrors(/Network connection lost/);
  const sandbox = await startSandbox();
  const { guild, discord } = sandbox;
  const role = guild.addRole("Donor");
  const members = Array.from({ length: 50_000 }, (_, index) => guild.addMember(`m${index}`));
  const donors = members.filter((_, index) => index % 1250 === 1249);
  const { plugin } = sandbox.upstreams.minecraft;
  plugin.donators = donors.map(({ id }) => ({ discord_id: id, tier: "supporter" }));
  // At Discord's pace this would take a minute and a half, nearly all of it waiting.
  discord.events.on("log", () => discord.rateLimits.reset());
  const pages = () => guild.log.filter(({ path }) => path.endsWith("/members")).length;

  await configure(guild, "minecraft.donators", { Tiers: "supporter = Donor" });
  await expect.poll(pages, { timeout: 60_000 }).toBeGreaterThan(20);
  await sandbox.restart();
  await sandbox.cron();
  await expect.poll(() => donors.every(({ roles }) => roles.has(role)), { timeout: 120_000 }).toBe(true);
  expect(pages()).toBeLessThanOrEqual(51 + 5);

  plugin.donators.pop();
  const preview = await guild.admin.run("donators sync");
  expect(preview.text).toContain("checked 5,000 members");
  await expect
    .poll(async () => (await preview.click("Refresh")).text, { timeout: 120_000, interval: 500 })
    .toContain("To remove: 1");
});

test("the sync re-arms itself, and a list that is unchanged costs no query and no listing", async ({
  startSandbox,
}) => {
  const { guild, upstreams, bridge, clock, idle } = await startSandbox();
  const { plugin } = upstreams.minecraft;
  plugin.donators = [{ discord_id: guild.member.id, tier: "supporter" }];
  await configure(guild, "minecraft.donators", { Tiers: "supporter = Supporter" });
  await idle();
  expect(guild.member.roles.size).toBe(1);
  const before = { queries: bridge.queries.length, calls: guild.log.length };
  await clock.advance("10m");
  expect(plugin.calls).toHaveLength(3);
  expect({ queries: bridge.queries.length, calls: guild.log.length }).toEqual(before);
});

test("a swap of roles whose answer is lost keeps what was saved", async ({ home, sandbox }) => {
  const { guild, staffChannel } = home;
  const premium = home.role("Premium");
  const member = guild.addMember("buyer", { roles: [premium] });
  guild.faults.inject("PATCH /guilds/*/members/*", { status: 502, afterApplying: true, times: 4 });
  await sandbox.upstreams.minecraft.sendChargeback(noticeFor(member.id));
  await expect.poll(() => staffChannel.messages).toHaveLength(1);
  await guild.mod.click(staffChannel.messages[0], "Restore roles");
  expect(member.roles).toEqual(new Set([premium]));
});

test("an outage ends the attempts to restrict only while no role can have been removed", async ({ home, sandbox }) => {
  const { guild, staffChannel, restricted } = home;
  const [premium, gained] = [home.role("Premium"), home.role("Gained")];
  const [unread, swapped] = ["unread", "swapped"].map((name) => guild.addMember(name, { roles: [premium] }));
  guild.faults.inject(`GET /guilds/*/members/${unread.id}`, { status: 503 });
  guild.faults.inject(`PATCH /guilds/*/members/${swapped.id}`, { status: 503 });
  for (const { id } of [unread, swapped]) await sandbox.upstreams.minecraft.sendChargeback(noticeFor(id));
  await sandbox.clock.advance("40s");
  expect(staffChannel.messages.map(({ text }) => text)).toEqual([
    expect.stringMatching(RegExp(`couldn't restrict.*${unread.id}`, "s")),
  ]);

  // As if one of the unanswered requests had removed a role, and they had gained another since.
  swapped.removeRole(premium);
  swapped.addRole(gained);
  guild.faults.liftAll();
  await sandbox.clock.advance("2m");
  expect(swapped.roles).toEqual(new Set([restricted]));
  await guild.mod.click(staffChannel.messages[1], "Restore roles");
  expect(swapped.roles).toEqual(new Set([premium, gained]));
});

test("a rejoin that the companion missed is restricted again; a role taken off by hand stays off", async ({
  home,
  sandbox,
}) => {
  const { guild, staffChannel, restricted } = home;
  const [evader, pardoned] = [guild.addMember("evader"), guild.addMember("pardoned")];
  for (const { id } of [evader, pardoned]) await sandbox.upstreams.minecraft.sendChargeback(noticeFor(id));
  await expect.poll(() => staffChannel.messages).toHaveLength(2);
  pardoned.removeRole(restricted);
  evader.leave();
  const companion = await sandbox.upstreams.companions.attach(guild);
  try {
    await companion.miss(() => evader.join());
    await expect.poll(() => evader.roles.has(restricted)).toBe(true);
    await sandbox.idle();
    expect(pardoned.roles.size).toBe(0);
  } finally {
    await companion.stop();
  }
});
