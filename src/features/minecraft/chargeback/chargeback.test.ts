import { readCases } from "../../../../test/cases.ts";
import { configure, expect } from "../../../../test/harness.ts";
import { type Home, noticeFor, test } from "../../../../test/support/minecraft.ts";
import type { Sandbox } from "../../../../tools/sandbox/index.ts";

async function alertFor(sandbox: Sandbox, { staffChannel }: Home, notice: { uuid: string }) {
  const before = staffChannel.messages.length;
  const response = await sandbox.upstreams.minecraft.sendChargeback(notice);
  expect([response.status, await response.json()]).toEqual([200, { success: true }]);
  await expect.poll(() => staffChannel.messages.length).toBe(before + 1);
  return staffChannel.messages[before];
}

test("it takes the secret and a sound body, and acknowledges only what it stored", async ({ home, sandbox }) => {
  const { sendChargeback } = sandbox.upstreams.minecraft;
  const stranger = await sandbox.fetch("/webhook/chargeback", {
    method: "POST",
    headers: { Authorization: "Bearer no" },
  });
  expect([stranger.status, await stranger.json()]).toEqual([401, { error: "Unauthorized" }]);
  expect((await sendChargeback({ uuid: 7 })).status).toBe(400);
  sandbox.bridge.down();
  expect((await sendChargeback(noticeFor())).status).toBe(503);
  sandbox.bridge.heal();

  const notice = { ...noticeFor(), username: "@everyone **x**\0" };
  const alert = await alertFor(sandbox, home, notice);
  expect(alert.text).toMatch(/No Discord account is linked.*@everyone \\\*\\\*x.*Not linked/s);
  expect(alert.pinged).toEqual([]);
  await home.guild.mod.click(alert, "Ban");
  expect(home.plugin.bans).toEqual([{ uuid: notice.uuid, reason: "Chargeback (banned by mod)" }]);
});

test("roles are saved and restricted, a repeat alerts once, and Restore outlives Dismiss", async ({
  home,
  sandbox,
}) => {
  const { guild, restricted } = home;
  const [premium, booster] = [home.role("Premium"), guild.addRole("Booster", { managed: true })];
  const member = guild.addMember("buyer", { roles: [premium, booster] });
  const notice = noticeFor(member.id);
  const [alert] = await Promise.all([
    alertFor(sandbox, home, notice),
    sandbox.upstreams.minecraft.sendChargeback(notice),
  ]);
  expect(member.roles).toEqual(new Set([booster, restricted]));
  expect(alert.text).toContain(`removed ${premium.mention}, which can be restored`);
  expect(alert.text).toContain(`above my role: ${booster.mention}`);

  const second = await alertFor(sandbox, home, { ...notice, timestamp: "2026-12-02T10:00:00Z" });
  expect((await guild.admin.click(second, "Dismiss")).text).toContain("Only staff");
  await guild.mod.click(second, "Dismiss");
  expect(member.roles.has(restricted)).toBe(true);
  await guild.mod.click(second, "Restore roles");
  expect(member.roles).toEqual(new Set([booster, premium]));
  expect(second.text).toContain(`Roles restored by ${guild.mod.mention}`);
  expect(second.components).toEqual([]);
  expect(home.staffChannel.messages).toHaveLength(2);
});

test("two staff clicking at once act once, and the ban is a case", async ({ home, sandbox }) => {
  const { guild } = home;
  const member = guild.addMember("buyer");
  const other = guild.addMember("staff", { roles: [guild.modRole] });
  const alert = await alertFor(sandbox, home, noticeFor(member.id));
  await Promise.all([guild.mod.click(alert, "Ban"), other.click(alert, "Ban")]);
  expect(member.banned).toBe(true);
  expect(home.plugin.bans).toHaveLength(1);
  expect((await readCases(sandbox, guild)).filter(({ user_id }) => user_id === member.id)).toHaveLength(1);
  expect(alert.text).toMatch(/Banned on Discord.*Banned in Minecraft/s);
  expect(alert.components).toEqual([]);
});

test("the alert owns up to what failed, and the failed half of a ban can be retried", async ({ home, sandbox }) => {
  const { guild, plugin } = home;
  const member = guild.addMember("buyer", { roles: [home.role("Premium")] });
  guild.faults.inject("PATCH /guilds/*/members/*", { status: 403, code: 50013 });
  const alert = await alertFor(sandbox, home, noticeFor(member.id));
  expect(alert.text).toContain("I couldn't restrict them");
  expect(alert.text).not.toContain("Restore roles");

  plugin.faults.set("/api/ban", () => new Response(null, { status: 500 }));
  await guild.mod.click(alert, "Ban");
  expect(member.banned).toBe(true);
  expect(alert.text).toContain("The Minecraft ban failed");
  plugin.faults.clear();
  await guild.mod.click(alert, "Retry ban");
  expect(plugin.bans).toHaveLength(1);
  expect(guild.log.filter(({ path }) => path.endsWith(`/bans/${member.id}`))).toHaveLength(1);
});

test("whoever leaves and comes back is restricted again, and gets no join role", async ({ home, sandbox }) => {
  const { guild } = home;
  const role = home.role("Newcomer");
  const member = guild.addMember("buyer");
  await alertFor(sandbox, home, noticeFor(member.id));
  member.leave();
  await configure(guild, "join-roles", { Roles: [role] });
  const companion = await sandbox.upstreams.companions.attach(guild);
  try {
    member.join();
    const other = guild.addMember("other");
    await expect.poll(() => [[...member.roles], [...other.roles]]).toEqual([[home.restricted], [role]]);
  } finally {
    await companion.stop();
    await configure(guild, "join-roles", { Roles: [] });
  }
});

test("once the staff roles are deleted, the permission decides who is staff", async ({ home, sandbox }) => {
  const { guild } = home;
  const staffRole = home.role("Staff");
  await configure(guild, "minecraft", { "Staff roles": [staffRole] });
  const alert = await alertFor(sandbox, home, noticeFor());
  expect((await guild.mod.click(alert, "Dismiss")).text).toContain("Only staff");
  staffRole.delete();
  expect((await guild.member.click(alert, "Dismiss")).text).toContain("Only staff");
  expect((await guild.mod.click(alert, "Dismiss")).text).toContain(`Dismissed by ${guild.mod.mention} (mod)`);
});
