import { Phone } from "../../tools/sandbox/discord/interactions/phone.ts";
import { configure, describe, expect } from "../harness.ts";
import { getPagePath, logIn, parseForm } from "../support/dashboard.ts";
import { test } from "../support/mcp.ts";

const openForm = async (guild, feature, title) =>
  (await (await guild.admin.run("config")).select(feature)).click(`Edit ${title}`);
const prefill = (reply, label) => reply.modal.fields.find((field) => field.label === label).prefill;
const savedIn = async (sandbox, guild, section) =>
  (await sandbox.sql("select value from guild_settings where guild_id = $1 and section = $2", [guild.id, section]))[0]
    .value;

describe("on a phone", () => {
  test("a reopened form shows what is saved now", async ({ guild }) => {
    const phone = new Phone();
    await configure(guild, "welcome", { Message: "Old text" });
    phone.open(await openForm(guild, "welcome", "Welcome"));
    await configure(guild, "welcome", { Message: "New text" });
    const saved = await phone.open(await openForm(guild, "welcome", "Welcome")).submit({ Channel: guild.general });
    expect(saved.text).toContain("New text");
  });

  test("Edit and try again shows what was typed last", async ({ guild }) => {
    const phone = new Phone();
    let form = phone.open(await openForm(guild, "config", "Server"));
    for (const typed of ["Atlantis", "Narnia"]) {
      form = phone.open(await (await form.submit({ "Time zone": typed })).click("Edit and try again"));
      expect(prefill(form, "Time zone")).toBe(typed);
    }
  });
});

test("a form that was opened with an ID that has no nonce is still accepted", async ({ guild }) => {
  const form = await openForm(guild, "config", "Server");
  form.interaction.modal.custom_id = 'config.save:"server"';
  expect((await form.submit({ "Time zone": "Berlin" })).text).toContain("Saved");
});

test("a pasted NUL character, which Postgres can't store, is dropped from a form's text", async ({ guild }) => {
  await (await guild.admin.run("rolemenu")).submit({ Title: "Col\0ors", Roles: [guild.addRole("Red")] });
  expect(guild.general.messages).toMatchObject([{ embeds: [{ title: "Colors" }] }]);
});

test("channels, emoji and roles typed in a form are posted as such, and read back by name", async ({ guild }) => {
  const [rules, red] = [guild.addChannel("rules"), guild.addRole("Red")];
  guild.emojis.set("123456789012345678", { id: "123456789012345678", name: "otterwave", available: true });
  const Text = "Read #rules :otterwave: and ask @Red";
  await (await guild.admin.run("rolemenu")).submit({ Title: "Colours", Roles: [red], Text });
  const [menu] = guild.general.messages;
  const posted = `Read ${rules.mention} <:otterwave:123456789012345678> and ask ${red.mention}`;
  expect(menu).toMatchObject({ embeds: [{ description: posted }], pinged: [] });

  rules.edit({ name: "house-rules" });
  const form = await (await guild.admin.run("rolemenu", { menu: "Colours" })).click("Edit");
  expect(prefill(form, "Text")).toBe("Read #house-rules :otterwave: and ask @Red");
  await form.submit({ Title: "Colors" });
  expect(menu.embeds).toMatchObject([{ title: "Colors", description: posted }]);
});

test("a text is refused if a name is ambiguous, or makes it too long", async ({ guild }) => {
  const Roles = [guild.addRole("Red")];
  const post = async (Text) => (await guild.admin.run("rolemenu")).submit({ Title: "Colours", Roles, Text });
  expect((await post("#general ".repeat(100))).text).toContain("The maximum is 2,000");
  const twin = guild.addChannel("general");
  expect((await post("See #general")).text).toContain(`\`${twin.mention}\``);
  expect(guild.general.messages).toEqual([]);
});

describe("a renamed or deleted role or channel", () => {
  test("does not block the Levels form, which shows the new name", async ({ guild, sandbox, mcp }) => {
    const [sprout, tree] = [guild.addRole("Sprout"), guild.addRole("Tree")];
    await configure(guild, "levels", { "Reward roles": "1 Sprout\n2 Tree" });
    sprout.edit({ name: "Seedling" });
    tree.delete();
    await mcp.call("update_settings", { section: "levels", values: { stackRewards: false } });
    const form = await openForm(guild, "levels", "Levels");
    expect(prefill(form, "Reward roles")).toBe("1 Seedling\n2 Tree");
    expect((await form.submit({ "Announce level-ups": false })).text).toContain("Saved");
    expect((await savedIn(sandbox, guild, "levels")).rewards.map(({ roleId }) => roleId)).toEqual([sprout.id, tree.id]);
    await expect(configure(guild, "levels", { "Reward roles": "3 Bush" })).rejects.toThrow("no role named Bush");
  });

  test("does not block a form in which another field depends on it", async ({ guild }) => {
    const [role, from] = [guild.addRole("Doomed"), guild.addRole("New")];
    await configure(guild, "auto-role", { "From role": from, "To role": role });
    await configure(guild, "email", { "Allowed domains": "example.edu", "Verified role": role });
    await configure(guild, "music", { "DJ role": role, "DJ mode": true });
    await expect(configure(guild, "music", { "DJ role": [] })).rejects.toThrow("Choose a DJ role first");
    role.delete();
    expect((await configure(guild, "auto-role", { Messages: "7" })).text).toContain("Messages: 7");
    expect((await configure(guild, "email", { "Allowed domains": "example.org" })).text).toContain("example.org");
    await configure(guild, "music", {});
  });

  test("does not block the dashboard or MCP", async ({ guild, sandbox, mcp }) => {
    const [doomed, kept] = [guild.addRole("Doomed"), guild.addRole("Kept")];
    const channel = guild.addChannel("doomed");
    await configure(guild, "join-roles", { Roles: [doomed] });
    await configure(guild, "levels", { "Level-up channel": channel, "Reward roles": "1 Kept" });
    doomed.delete();
    channel.delete();
    kept.edit({ name: "Renamed" });
    await mcp.call("update_settings", { section: "levels", values: { announce: false } });
    await mcp.call("update_settings", { section: "join-roles", values: { roles: [doomed.id, kept.id] } });

    const visitor = await logIn(sandbox, guild.admin);
    const page = await visitor.get(getPagePath(guild, "/settings/levels"));
    expect(parseForm(page.html, "/sections/levels").fields["field.rewards"]).toEqual(["1 Renamed"]);
    expect((await visitor.submit(page, "/sections/levels", { "field.announce": "on" })).text).toContain("Saved");
    // Only what was saved already is excused.
    await mcp.refusal("update_settings", {
      section: "auto-role",
      values: { fromRole: [kept.id], toRole: [doomed.id] },
    });
  });
});
