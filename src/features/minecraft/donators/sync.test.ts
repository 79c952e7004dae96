import { configure, expect } from "../../../../test/harness.ts";
import { test } from "../../../../test/support/minecraft.ts";

const listing = (people: { id: string }[], tier = "supporter") => people.map(({ id }) => ({ discord_id: id, tier }));

test("saving the tiers syncs at once, and an unchanged or broken list changes nothing", async ({ home, sandbox }) => {
  const { guild, plugin } = home;
  const [supporter, premium] = [home.role("Supporter"), home.role("Premium")];
  const both = guild.addMember("both");
  const expired = guild.addMember("expired", { roles: [supporter, guild.modRole] });
  const restricted = guild.addMember("restricted", { roles: [home.restricted, premium] });
  plugin.donators = [
    ...listing([both, restricted, { id: "not an id" }]),
    ...listing([both], "PREMIUM"),
    ...listing([expired], "unknown"),
  ];
  const Tiers = `supporter = ${supporter.name}\npremium = ${premium.id}`;
  await configure(guild, "minecraft.donators", { Tiers });
  await sandbox.idle();

  expect(both.roles).toEqual(new Set([supporter, premium]));
  expect(expired.roles).toEqual(new Set([guild.modRole]));
  expect(restricted.roles).toEqual(new Set([home.restricted, premium]));
  expect(guild.auditLog.slice(-3).map(({ reason }) => reason)).toEqual([
    "Donator sync: supporter tier",
    "Donator sync: premium tier",
    "Donator sync: supporter expired",
  ]);

  const lastCall = guild.log.at(-1);
  const fetches = plugin.calls.length;
  await sandbox.cron();
  await sandbox.idle();
  for (const broken of [
    Response.json({ donators: [] }, { status: 500 }),
    Response.json({ donators: [{ id: both.id }] }),
  ]) {
    plugin.faults.set("/api/donators", () => broken);
    await sandbox.cron();
    await sandbox.idle();
  }
  expect(plugin.calls).toHaveLength(fetches + 3);
  expect(guild.log.at(-1)).toBe(lastCall);
});

test("after an hour, an unchanged list restores a role that was removed manually", async ({ home, sandbox }) => {
  const { guild, plugin } = home;
  const role = home.role("Supporter");
  const donor = guild.addMember("donor", { roles: [role] });
  plugin.donators = listing([donor]);
  const countListings = () => guild.log.filter(({ path }) => path.endsWith("/members")).length;
  const before = countListings();
  await configure(guild, "minecraft.donators", { Tiers: `supporter = ${role.id}`, "Check every": "29m" });
  await sandbox.idle();
  donor.removeRole(role);
  await sandbox.clock.advance("59m");
  expect([countListings() - before, donor.roles.has(role)]).toEqual([1, false]);
  await sandbox.clock.advance("29m");
  expect([countListings() - before, donor.roles.has(role)]).toEqual([2, true]);
});

test("a change that meets an outage is retried, unless the list has changed since", async ({ home, sandbox }) => {
  const { guild, plugin } = home;
  const role = home.role("Supporter");
  const [donor, refunded] = [guild.addMember("donor"), guild.addMember("refunded")];
  plugin.donators = listing([donor, refunded]);
  const outage = guild.faults.inject("PUT /guilds/*/members/*/roles/*", { status: 503 });
  await configure(guild, "minecraft.donators", { Tiers: `supporter = ${role.id}` });
  await sandbox.idle();
  plugin.donators = listing([donor]);
  await sandbox.cron();
  await sandbox.idle();
  outage.lift();
  await sandbox.clock.advance("1m");
  expect([donor, refunded].map(({ roles }) => roles.has(role))).toEqual([true, false]);
});

test("an empty list asks staff once, and only their yes removes the roles", async ({ home, sandbox }) => {
  const { guild, staffChannel } = home;
  const role = home.role("Supporter");
  const donor = guild.addMember("donor", { roles: [role] });
  await configure(guild, "minecraft.donators", { Tiers: `supporter = ${role.id}` });
  await sandbox.idle();
  await configure(guild, "minecraft.donators", { "Check every": "10m" });
  await sandbox.idle();
  expect(staffChannel.messages.map(({ text }) => text)).toEqual([expect.stringContaining("remove 1 of 1")]);
  const [question] = staffChannel.messages;
  expect((await donor.click(question, "Remove roles")).text).toContain("Only staff");
  expect(donor.roles.has(role)).toBe(true);

  await guild.mod.click(question, "Remove roles");
  await expect.poll(() => donor.roles.size).toBe(0);
  expect(question.components).toEqual([]);
});

test("a shrunken list still adds, and /donators sync previews the rest before it applies", async ({
  home,
  sandbox,
}) => {
  const { guild, plugin } = home;
  const role = home.role("Supporter");
  const old = [1, 2, 3].map((number) => guild.addMember(`old${number}`, { roles: [role] }));
  const fresh = guild.addMember("fresh");
  expect((await guild.admin.run("donators sync")).text).toContain("No donator tiers have a role yet");
  plugin.donators = listing([fresh]);
  await configure(guild, "minecraft.donators", { Tiers: `supporter = ${role.id}` });
  await sandbox.idle();
  expect(fresh.roles.has(role)).toBe(true);
  await guild.mod.click(home.staffChannel.messages[0], "Keep roles");

  const preview = await guild.admin.run("donators sync");
  expect(preview.private).toBe(true);
  expect(preview.text).toContain(`To remove: 3\n${old[0].mention} (old1) · ${role.mention}`);
  expect(old.every(({ roles }) => roles.has(role))).toBe(true);

  // One member's failure stops nobody else's change.
  guild.faults.inject(`DELETE /guilds/*/members/${old[0].id}/roles/*`, { status: 403, code: 50013 });
  await preview.click("Apply");
  await expect.poll(() => old.map(({ roles }) => roles.size)).toEqual([1, 0, 0]);
});

test("removals that appear after the first pass counted them still need approval", async ({ home, sandbox }) => {
  const { guild, plugin, staffChannel } = home;
  const role = home.role("Supporter");
  const [donor, expired] = ["donor", "expired"].map((name) => guild.addMember(name, { roles: [role] }));
  const latecomers = [1, 2, 3].map((number) => guild.addMember(`latecomer${number}`));
  plugin.donators = listing([donor]);
  const firstPass = guild.faults.inject("GET /guilds/*/members", { hold: true, afterApplying: true, times: 1 });
  await configure(guild, "minecraft.donators", { Tiers: `supporter = ${role.id}` });
  await firstPass.reached;
  for (const member of latecomers) member.addRole(role);
  firstPass.lift();
  await sandbox.idle();
  // The first pass counted a single removal, which needs no approval.
  expect(staffChannel.messages).toEqual([]);
  await sandbox.clock.advance("6m");
  expect([expired, ...latecomers].map(({ roles }) => roles.has(role))).toEqual([true, true, true, true]);
  expect(staffChannel.messages.map(({ text }) => text)).toEqual([expect.stringContaining("remove 4 of 5")]);
});

test("a role that cannot be handed out is refused in the form", async ({ home: { guild } }) => {
  await expect(configure(guild, "minecraft.donators", { Tiers: "vip = Admins" })).rejects.toThrow("To assign Admins");
  await expect(configure(guild, "minecraft", { "Staff channel": [] })).rejects.toThrow("so that staff are notified");
});

test("a staff role is refused as a tier or as the verified role", async ({ home: { guild } }) => {
  const refusal = "Moderators has staff permissions";
  await expect(configure(guild, "minecraft.donators", { Tiers: "vip = Moderators" })).rejects.toThrow(refusal);
  const settings = { "Verified role": guild.modRole, "Staff roles": [] };
  await expect(configure(guild, "minecraft", settings)).rejects.toThrow(refusal);
});

test("a tier whose role was deleted or became a staff role harms nobody", async ({ home, sandbox }) => {
  const { guild, plugin } = home;
  const [basic, gone, powerful] = ["Basic", "Gone", "Powerful"].map(home.role);
  const Tiers = `basic = ${basic.name}\ngone = ${gone.name}\npowerful = ${powerful.name}`;
  await configure(guild, "minecraft.donators", { Tiers });
  await sandbox.idle();
  gone.delete();
  powerful.grant("KickMembers");
  basic.edit({ name: "Renamed" });
  const upgraded = guild.addMember("upgraded", { roles: [basic] });
  const expired = guild.addMember("expired", { roles: [powerful] });
  const [fresh, stranger] = [guild.addMember("fresh"), guild.addMember("stranger")];
  plugin.donators = [...listing([upgraded], "gone"), ...listing([stranger], "powerful"), ...listing([fresh], "basic")];
  await sandbox.cron();
  await sandbox.idle();
  expect([upgraded, fresh, stranger, expired].map(({ roles }) => [...roles])).toEqual([[basic], [basic], [], []]);

  powerful.revoke("KickMembers");
  await configure(guild, "minecraft.donators", { "Check every": "10m" });
  await configure(guild, "minecraft.donators", { Tiers });
});

test("pairs beyond one form's worth are kept, and show the next time", async ({ home, sandbox }) => {
  const { guild } = home;
  const role = home.role("S");
  const lines = (from: number) => Array.from({ length: 200 }, (_, index) => `${from + index}=${role.name}`);
  await configure(guild, "minecraft.donators", { Tiers: lines(1000).join("\n") });
  await configure(guild, "minecraft.donators", { Tiers: [...lines(2000), "… +80"].join("\n") });
  await configure(guild, "minecraft.donators", {});
  const [{ value }] = await sandbox.sql("select value from guild_settings where section = 'minecraft.donators'");
  expect(value.tiers).toHaveLength(280);
  expect(value.tiers[0].tier).toBe("2040");
});
