import { test as base, configure, expect } from "../harness.ts";
import { connect } from "../support/mcp.ts";

function deleteChannels(guild, actor, count = 5) {
  for (let index = 0; index < count; index++) guild.as(actor).deleteChannel(guild.addChannel(`doomed-${index}`));
}

async function setUp(guild, mode = "remove") {
  await guild.admin.run("setlog", { channel: guild.modLog });
  expect((await guild.owner.run("antinuke", { mode })).text).toContain("Anti-nuke is on");
}

async function openFeature(person, id, title) {
  let overview = await person.run("config");
  while (!overview.text.includes(`**${title}**`)) overview = await overview.click("Next");
  return overview.select(id);
}

const alerts = (channel) => channel.messages.filter(({ text }) => text.includes("Anti-nuke alert"));

const test = base.extend({
  settle: ({ sandbox, companion }, use) => use(() => companion.settled().then(() => sandbox.idle())),
});

test("a rogue loses their staff roles until the owner restores them", async ({ guild, sandbox, settle }) => {
  await setUp(guild);
  const harmless = guild.addRole("Blue");
  guild.mod.addRole(harmless);
  deleteChannels(guild, guild.owner);
  deleteChannels(guild, guild.mod, 4);
  await settle();
  expect(alerts(guild.modLog)).toEqual([]);

  sandbox.bridge.down();
  deleteChannels(guild, guild.mod, 8);
  await settle();
  expect([...guild.mod.roles]).toEqual([harmless]);
  expect(alerts(guild.modLog)).toHaveLength(1);
  expect(guild.owner.dms.map(({ text }) => text)).toEqual([expect.stringMatching(/deleted 5 channels.*Moderators/s)]);

  const label = guild.addRole("Suspended");
  guild.as(guild.owner).addRole(guild.mod, label);
  guild.as(guild.admin).addRole(guild.mod, guild.modRole);
  await settle();
  expect([...guild.mod.roles]).toEqual([harmless, label]);
  expect(alerts(guild.modLog)[1].text).toContain("without your approval");

  const [alert] = alerts(guild.modLog);
  expect((await guild.admin.click(alert, "Restore mod")).text).toContain("Only the server owner");
  await guild.owner.click(alert, "Restore mod");
  await settle();
  expect(guild.mod.roles.has(guild.modRole)).toBe(true);
  expect((await guild.owner.click(alert, "Restore mod")).text).toContain("already dealt with");
});

test("a bot's own role loses its permissions, and a role above ours is reported", async ({ guild, settle }) => {
  await setUp(guild);
  const role = guild.addRole("Rogue", { managed: true, permissions: ["ManageChannels", "BanMembers", "Speak"] });
  const { permissions } = role;
  const rogue = guild.addMember("rogue", { bot: true, roles: [role] });
  const staffChannel = guild.addChannel("staff");
  staffChannel.overwrite(guild.everyone, { deny: ["ViewChannel"] });
  staffChannel.overwrite(guild.botRole, { allow: ["ViewChannel"] });
  guild.owner.closeDms();
  guild.as(rogue).deleteChannel(guild.modLog);
  deleteChannels(guild, rogue);
  deleteChannels(guild, guild.admin);
  await settle();
  expect([rogue.can("ManageChannels"), rogue.can("BanMembers")]).toEqual([false, false]);
  const texts = alerts(staffChannel).map(({ text }) => text);
  expect(texts).toHaveLength(2);
  expect(texts.find((text) => text.includes(guild.admin.id))).toMatch(/can still do damage.*Admins/);

  await (await guild.owner.run("antinuke")).click("Restore rogue");
  expect(role.permissions).toBe(permissions);
});

test("without a companion, /massban counts at once, and audit log entries by their own time", async ({
  guild,
  sandbox,
}) => {
  await setUp(guild);
  const [slow, pruner] = ["slow", "pruner"].map((name) => guild.addMember(name, { roles: [guild.modRole] }));
  await sandbox.clock.advance("1s");
  const users = Array.from({ length: 15 }, (_, index) => guild.addMember(`victim${index}`).id).join(" ");
  await (await guild.mod.run("massban", { users })).click("Ban them");
  await sandbox.idle();
  expect(guild.mod.roles.size).toBe(0);

  guild.audit("MemberPrune", null, { by: pruner }, { options: { delete_member_days: "7", members_removed: "300" } });
  deleteChannels(guild, slow, 3);
  await sandbox.clock.advance("6m");
  deleteChannels(guild, slow, 3);
  await sandbox.cron();
  await sandbox.clock.advance("11m");
  expect([slow.roles.size, pruner.roles.size]).toEqual([1, 0]);
});

test("only the owner can change it, and whoever they trust is exempt", async ({ guild, sandbox, settle }) => {
  await setUp(guild, "alert");
  const refusal = expect.stringMatching(/only the server owner/i);
  const page = () => openFeature(guild.admin, "anti-nuke", "Anti-nuke");
  const replies = [
    await guild.admin.run("antinuke", { mode: "off" }),
    await (await page()).click("Edit Anti-nuke limits"),
    await (await page()).click("Turn off"),
    await (await (await page()).click("Reset")).click("Reset"),
    await (await openFeature(guild.admin, "moderation", "Moderation")).click("Turn off"),
  ];
  expect(replies.map(({ text }) => text)).toEqual(replies.map(() => refusal));
  const mcp = await connect(sandbox, { guild_id: guild.id });
  expect(await mcp.refusal("update_settings", { section: "anti-nuke", values: { mode: "off" } })).toEqual(refusal);
  expect(await mcp.refusal("set_feature", { feature: "anti-nuke", enabled: false })).toEqual(refusal);
  await mcp.client.close();
  await configure(guild, "welcome", { Channel: guild.general });

  const form = await (await openFeature(guild.owner, "anti-nuke", "Anti-nuke")).click("Edit Anti-nuke");
  await form.submit({ "Trusted members and bots": [guild.admin] });
  deleteChannels(guild, guild.admin);
  deleteChannels(guild, guild.mod);
  await settle();
  expect(alerts(guild.modLog).map(({ text }) => text)).toEqual([expect.stringContaining("alert only")]);
  expect(guild.mod.roles.size).toBe(1);
});
