import { ChannelType } from "discord-api-types/v10";
import { BlockedByAutoMod } from "../../../tools/sandbox/discord/index.ts";
import { expect, test } from "../../harness.ts";

async function edit(sandbox, guild, title, values) {
  const panel = await (await guild.admin.run("config")).select("automod");
  const saved = await (await panel.click(`Edit ${title}`)).submit(values);
  expect(saved.text).toContain("Saved");
  await sandbox.idle();
}

async function setPreset(sandbox, guild, level) {
  const reply = await guild.admin.run("automod preset", { level });
  await sandbox.idle();
  return reply;
}

const listNames = (guild) => guild.autoMod.rules.map(({ name }) => name.replace("Automod: ", "")).sort();
const findRule = (guild, name) => guild.autoMod.rules.find((rule) => rule.name === `Automod: ${name}`);
const listWrites = (guild) => guild.log.filter(({ path, method }) => /auto-moderation/.test(path) && method !== "GET");
const adminRule = (name, trigger_type, trigger_metadata) => {
  return { name, trigger_type, trigger_metadata, event_type: 1, enabled: true, actions: [{ type: 1 }] };
};

test("Discord blocks what the settings say without a companion, and stops in watch mode", async ({
  guild,
  sandbox,
}) => {
  expect((await setPreset(sandbox, guild, "standard")).text).toContain("give my role the Manage Server permission");
  guild.botRole.grant("ManageGuild");
  await edit(sandbox, guild, "Blocked words", { "Blocked words": "scam*", "Allowed words": "scampi" });
  await edit(sandbox, guild, "Links and invites", { "Blocked domains": "evil.com" });
  const mentions = Array.from({ length: 16 }, (_, index) => guild.addMember(`m${index}`).mention);
  for (const text of ["Scammer", "https://evil.com/x", "mockslur", mentions.join(" ")]) {
    expect(() => guild.member.say(text), text).toThrow(BlockedByAutoMod);
    guild.mod.say(text);
  }
  for (const text of ["scampi!", "mockprofanity", "mockspam", mentions.slice(1).join(" ")]) guild.member.say(text);

  await setPreset(sandbox, guild, "strict");
  expect(() => guild.member.say("mockspam")).toThrow(BlockedByAutoMod);
  expect(() => guild.addMember("scammer").say("hello")).toThrow(BlockedByAutoMod);

  const writes = listWrites(guild).length;
  await sandbox.cron();
  await sandbox.idle();
  expect(listWrites(guild)).toHaveLength(writes);

  await guild.admin.run("automod watch", { enabled: true });
  await sandbox.idle();
  expect(guild.autoMod.rules).toEqual([]);
});

test("an admin's rules are never touched, even with our names, and may take every slot", async ({ guild, sandbox }) => {
  guild.botRole.grant("ManageGuild");
  guild.autoMod.create(adminRule("Automod: mass mentions", 5, { mention_total_limit: 40 }));
  for (let count = 0; count < 5; count++) guild.autoMod.create(adminRule("Automod: blocked words", 1, {}));
  const theirs = structuredClone(guild.autoMod.rules);
  await edit(sandbox, guild, "Blocked words", { "Blocked words": "scam" });
  await edit(sandbox, guild, "Links and invites", { "Blocked domains": "evil.com" });
  await setPreset(sandbox, guild, "standard");
  expect(() => guild.member.say("scam")).toThrow(BlockedByAutoMod);
  const { text } = await guild.admin.run("status");
  expect(text).toMatch(/Blocked links: this server already has.*Mass mentions: this server already has/s);

  await setPreset(sandbox, guild, "off");
  expect(guild.autoMod.rules).toEqual(theirs);
});

test("exemptions follow new roles and channels, and never get cut off", async ({ guild, sandbox, companion: _ }) => {
  guild.botRole.grant("ManageGuild");
  const category = guild.addChannel("Memes", { type: ChannelType.GuildCategory });
  const deleted = guild.addChannel("old");
  await edit(sandbox, guild, "Automod", { Preset: "Standard", "Exempt channels": [category, deleted] });
  deleted.delete();
  const channel = guild.addChannel("memes", { parent_id: category.id });
  const helper = guild.addMember("helper", { roles: [guild.addRole("Helpers", { permissions: ["ManageMessages"] })] });
  await sandbox.idle();
  guild.member.say("mockslur", { channel });
  helper.say("mockslur");
  expect(() => guild.member.say("mockslur")).toThrow(BlockedByAutoMod);

  for (let count = 0; count < 19; count++) guild.addRole(`Staff ${count}`, { permissions: ["KickMembers"] });
  await sandbox.idle();
  expect(guild.autoMod.rules).toEqual([]);
  expect((await guild.admin.run("status")).text).toContain("can exempt only 20 roles");
});

test("a rule that an admin edited or deleted is restored, and staff are told once", async ({ guild, sandbox }) => {
  guild.botRole.grant("ManageGuild");
  await guild.admin.run("setlog", { channel: guild.modLog });
  await setPreset(sandbox, guild, "standard");
  guild.autoMod.edit(findRule(guild, "mass mentions"), { name: "Mine now", enabled: false });
  guild.autoMod.delete(findRule(guild, "Discord's word lists"));
  for (let runs = 0; runs < 2; runs++) {
    await sandbox.cron();
    await sandbox.idle();
  }
  expect(listNames(guild)).toEqual(["Discord's word lists", "mass mentions"]);
  expect(guild.modLog.messages.filter(({ text }) => text.includes("I restored them"))).toHaveLength(1);

  guild.botRole.revoke("ManageGuild");
  expect((await setPreset(sandbox, guild, "off")).text).toContain("may still be blocking messages");
  guild.botRole.grant("ManageGuild");
  guild.isCommunity = true;
  await sandbox.cron();
  await sandbox.idle();
  expect(guild.autoMod.rules).toMatchObject([{ name: "Automod: mass mentions", enabled: false }]);
});

test("a lost reply and a wipe leave no duplicate, and no rule outlives a reset", async ({ guild, sandbox }) => {
  guild.botRole.grant("ManageGuild");
  await edit(sandbox, guild, "Blocked words", { "Blocked words": "scam" });
  guild.faults.inject("POST /guilds/*/auto-moderation/rules", { status: 502, afterApplying: true, times: 1 });
  await setPreset(sandbox, guild, "relaxed");
  await sandbox.clock.advance("10s");
  const ids = guild.autoMod.rules.map(({ id }) => id);
  expect(listNames(guild)).toEqual(["blocked words", "mass mentions"]);

  await sandbox.wipe();
  await sandbox.cron();
  await sandbox.idle();
  expect(guild.autoMod.rules.map(({ id }) => id)).toEqual(ids);

  const panel = await (await guild.admin.run("config")).select("automod");
  await (await panel.click("Reset")).click("Reset");
  await sandbox.idle();
  expect(guild.autoMod.rules).toEqual([]);
});
