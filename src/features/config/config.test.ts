import { configure, cutConnection, describe, expect, refusal, test } from "../../../test/harness.ts";

const openModeration = async (person) => (await person.run("config")).select("moderation");
const edit = async (guild, values) =>
  (await (await openModeration(guild.admin)).click("Edit Moderation")).submit(values);
const prefills = (form) => Object.fromEntries(form.modal.fields.map(({ label, prefill }) => [label, prefill]));

describe("/config", () => {
  test("opens a prefilled form, and the change works at once", async ({ guild, sandbox }) => {
    const page = await openModeration(guild.admin);
    const form = await page.click("Edit Moderation");
    expect(prefills(form)).toEqual({
      "Log channel": [],
      "Notify the member": true,
      "Record actions taken elsewhere": true,
    });

    const saved = await form.submit({ "Log channel": guild.modLog, "Notify the member": false });
    expect(saved).toMatchObject({ private: true, text: expect.stringContaining(`Log channel: <#${guild.modLog.id}>`) });
    expect(prefills(await saved.click("Edit Moderation"))).toEqual({
      "Log channel": [guild.modLog.id],
      "Notify the member": false,
      "Record actions taken elsewhere": true,
    });

    await guild.mod.run("warn", { user: guild.member, reason: "Test" });
    await sandbox.idle();
    expect(guild.modLog.messages).toHaveLength(1);
    expect(guild.member.dms).toEqual([]);
  });

  test("shows the name of anyone whom a setting mentions", async ({ guild }) => {
    const saved = await configure(guild, "welcome", { Message: `Ask ${guild.mod.mention} for help` });
    expect(saved.text).toContain(`Ask ${guild.mod.mention} (mod) for help`);
  });

  test("a form leaves out a deleted channel or role, and keeps a channel that the bot cannot see", async ({
    guild,
  }) => {
    const [deleted, hidden] = [guild.addChannel("deleted"), guild.addChannel("hidden")];
    const role = guild.addRole("DJ");
    await configure(guild, "weekly", { "Ignored channels": [deleted, hidden, guild.general] });
    await configure(guild, "music", { "DJ role": role });
    deleted.delete();
    role.delete();
    hidden.overwrite(guild.botRole, { deny: ["ViewChannel"] });
    const open = async (feature, title) =>
      prefills(await (await (await guild.admin.run("config")).select(feature)).click(`Edit ${title}`));
    // The check gives way when Discord is slow.
    await expect
      .poll(() => open("weekly", "Weekly summary"))
      .toMatchObject({ "Ignored channels": [hidden.id, guild.general.id] });
    await expect.poll(() => open("music", "Music")).toMatchObject({ "DJ role": [] });
  });

  test("a form opens although a saved value has grown past its input's length", async ({ guild }) => {
    const domains = Array.from({ length: 20 }, (_, index) => `${"d".repeat(43)}${10 + index}.edu`);
    await configure(guild, "email", {
      "Allowed domains": domains.join(","),
      "Verified role": guild.addRole("Student"),
    });
    const form = await (await (await guild.admin.run("config")).select("email")).click("Edit Email verification");
    expect(prefills(form)["Allowed domains"]).toBe(domains.join(", "));
  });

  test("a setting can be cleared", async ({ guild }) => {
    await edit(guild, { "Log channel": guild.modLog });
    expect((await edit(guild, { "Log channel": null })).text).toContain("Log channel: *not set*");
  });

  test("refuses a channel where the bot cannot post", async ({ guild }) => {
    guild.modLog.overwrite(guild.botRole, { deny: ["SendMessages"] });
    expect((await edit(guild, { "Log channel": guild.modLog })).text).toContain("I'm missing Send Messages in");
    expect((await openModeration(guild.admin)).text).toContain("Log channel: *not set*");
  });

  test("checks the admin's permission again at each step", async ({ guild }) => {
    const form = await (await openModeration(guild.admin)).click("Edit Moderation");
    guild.admin.removeRole(guild.adminRole);
    expect((await form.submit({}, refusal)).text).toBe("You need Manage Server to do that.");
  });

  test("switches a feature off and on, in this server only", async ({ guild, sandbox }) => {
    const page = await (await openModeration(guild.admin)).click("Turn off");
    expect((await guild.mod.run("banlist", {}, refusal)).text).toContain("Moderation is turned off");
    expect((await guild.mod.run("help")).text).not.toContain("/ban");
    expect((await sandbox.discord.createGuild().mod.run("banlist")).text).toContain("Tempbans");
    await page.click("Turn on");
    expect((await guild.mod.run("banlist")).text).toContain("Tempbans");
  });

  test("calls a feature on, and offers its commands, only once it is set up", async ({ guild }) => {
    const open = async () => (await guild.admin.run("config")).select("auto-role");
    expect((await open()).text).toMatch(/Not set up.*To start using this feature, click Edit/s);
    expect((await guild.member.run("help")).text).not.toContain("/progress");

    const roles = { "From role": guild.addRole("New"), "To role": guild.addRole("Regular") };
    expect((await configure(guild, "auto-role", roles)).text).toContain("🟢 On");
    expect((await guild.member.run("help")).text).toContain("/progress");
  });

  test("a feature with an empty list is not set up, and offers only the way to fill it", async ({ guild }) => {
    const { text } = await guild.admin.run("help");
    expect(text).toContain("`/wikis add`");
    expect(text).not.toContain("`/wiki`");
    expect((await (await guild.admin.run("config")).select("feeds")).text).toMatch(/Not set up.*`\/feed add`/s);
  });

  test("resets a feature after asking", async ({ guild }) => {
    const question = await (await edit(guild, { "Log channel": guild.modLog })).click("Reset");
    expect((await question.click("Reset")).text).toContain("Log channel: *not set*");
  });

  test("keeps what was typed when Postgres fails", async ({ guild, sandbox }) => {
    await guild.admin.run("config");
    sandbox.bridge.failNext(/insert into "guild_settings"/);
    const failed = await edit(guild, { "Log channel": guild.modLog });
    expect(failed.text).toContain("can't reach my database");
    expect((await (await failed.click("Edit and try again")).submit()).text).toContain(`<#${guild.modLog.id}>`);
  });

  test("shows what Postgres holds after a write whose reply was lost", async ({ guild, sandbox, expectErrors }) => {
    expectErrors(cutConnection);
    await guild.admin.run("config");
    sandbox.bridge.dropNextReply(/insert into "guild_settings"/);
    await edit(guild, { "Log channel": guild.modLog });
    expect((await openModeration(guild.admin)).text).toContain(`<#${guild.modLog.id}>`);
  });

  test("settings need no query after a restart, and come back after a wipe", async ({ guild, sandbox }) => {
    await edit(guild, { "Log channel": guild.modLog });
    await sandbox.restart();
    sandbox.bridge.down();
    expect((await openModeration(guild.admin)).text).toContain(`<#${guild.modLog.id}>`);
    sandbox.bridge.heal();
    await sandbox.wipe();
    expect((await openModeration(guild.admin)).text).toContain(`<#${guild.modLog.id}>`);
  });

  test("a stored value that is invalid gives way to its default, and the rest stay", async ({ guild, sandbox }) => {
    await sandbox.sql("insert into guild_settings (guild_id, section, value) values ($1, 'moderation', $2)", [
      guild.id,
      JSON.stringify({ logChannel: 7, notifyMembers: false }),
    ]);
    expect((await openModeration(guild.admin)).text).toContain("Log channel: *not set*\nNotify the member: No");
  });
});

test("the time zone is read as people type it, and an abbreviation is refused", async ({ guild }) => {
  const zoneFor = async (typed) => (await configure(guild, "server", { "Time zone": typed })).text;
  expect(await zoneFor("new york")).toContain("America/New\\_York");
  expect(await zoneFor("EUROPE / berlin")).toContain("Europe/Berlin");
  await expect(zoneFor("CST")).rejects.toThrow("I don't recognize the time zone CST");
});

describe("/setup", () => {
  test("walks through the features, their settings and a check", async ({ guild }) => {
    guild.addRole("Regulars").moveAbove(guild.botRole);
    const guide = await guild.admin.run("setup");
    await guide.select(["moderation"]);
    while (!guide.text.includes("Log channel")) await guide.click("Next");
    await (await guide.click("Edit")).submit({ "Log channel": guild.modLog });
    expect(guide.text).toContain(`<#${guild.modLog.id}>`);

    guild.botRole.revoke("KickMembers");
    guild.modLog.overwrite(guild.botRole, { deny: ["ViewChannel"] });
    while (!guide.text.includes("Almost done")) await guide.click("Next");
    expect(guide.text).toContain("I can't moderate members who have Regulars");
    expect(guide.text).toContain("Moderation requires Kick Members");
    expect(guide.text).toContain(`I can't see <#${guild.modLog.id}>`);

    guild.botRole.moveBelow(guild.adminRole);
    guild.botRole.grant("KickMembers");
    guild.modLog.overwrite(guild.botRole, {});
    expect((await guide.click("Check again")).text).toContain("All set");
  });

  test("skips the settings of a feature that is switched off", async ({ guild }) => {
    const guide = await guild.admin.run("setup");
    await guide.select([]);
    while (!guide.text.includes("All set")) expect((await guide.click("Next")).text).not.toContain("Log channel");
    expect((await guild.mod.run("banlist", {}, refusal)).text).toContain("turned off");
  });
});
