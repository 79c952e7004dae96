import { expect, test } from "../../../test/harness.ts";

const held = (person) => [...person.roles].map(({ name }) => name).toSorted();

async function post(guild, values = {}, by = guild.admin) {
  const roles = values.Roles ?? ["Red", "Blue"].map((name) => guild.addRole(name));
  const reply = await (await by.run("rolemenu")).submit({ Title: "Colors", Roles: roles, ...values });
  return { reply, roles, menu: guild.general.messages.at(-1) };
}

test("buttons toggle privately, with no query", async ({ guild, sandbox }) => {
  const state = async () => (await (await guild.admin.run("config")).select("role-menus")).text;
  expect(await state()).toMatch(/Not set up.*`\/rolemenu`/s);
  const { menu, roles } = await post(guild);
  expect(await state()).toContain("🟢 On");
  sandbox.bridge.down();
  const reply = await guild.member.click(menu, "Red");
  expect(reply).toMatchObject({ private: true, pinged: [], text: `You now have <@&${roles[0].id}>.` });
  await guild.member.click(menu, "Blue");
  expect(held(guild.member)).toEqual(["Blue", "Red"]);
  await guild.member.click(menu, "Red");
  expect(held(guild.member)).toEqual(["Blue"]);
});

test("pick-one leaves one role, even after two clicks at once", async ({ guild }) => {
  const { menu } = await post(guild, { "Roles per member": "pick-one" });
  await Promise.all(["Red", "Blue"].map((label) => guild.member.click(menu, label)));
  expect(held(guild.member)).toHaveLength(1);
});

const selectedLabels = ({ message }) =>
  message.components[0].components[0].options.filter((option) => option.default).map(({ label }) => label);

test("a member who returns to a dropdown keeps their roles, and can remove them privately", async ({ guild }) => {
  const { menu } = await post(guild, { "Show as": "select" });
  await guild.mod.select(menu, ["Red"]);
  const reply = await guild.mod.select(menu, ["Blue"]);
  expect(held(guild.mod)).toEqual(["Blue", "Moderators", "Red"]);
  expect([reply.private, selectedLabels(reply)]).toEqual([true, ["Red", "Blue"]]);
  await guild.mod.select(menu, []);
  expect(held(guild.mod)).toEqual(["Blue", "Moderators", "Red"]);

  expect(selectedLabels(await reply.select(["Blue"]))).toEqual(["Blue"]);
  expect(held(guild.mod)).toEqual(["Blue", "Moderators"]);
  await (await guild.mod.click(menu, "My roles")).select([]);
  expect(held(guild.mod)).toEqual(["Moderators"]);
});

test("an outdated private dropdown does not remove a role that it did not show as held", async ({ guild }) => {
  const { menu } = await post(guild, { "Show as": "select" });
  const outdated = await guild.member.click(menu, "My roles");
  await guild.member.select(menu, ["Red"]);
  await outdated.select(["Blue"]);
  expect(held(guild.member)).toEqual(["Blue", "Red"]);
});

test("a pick-one dropdown swaps roles, but not for one that was deleted", async ({ guild }) => {
  const { menu, roles } = await post(guild, { "Show as": "select", "Roles per member": "pick-one" });
  await guild.member.select(menu, ["Red"]);
  await guild.member.select(menu, ["Blue"]);
  roles[0].delete();
  expect((await guild.member.select(menu, ["Red"])).text).toContain("no longer exists");
  expect(held(guild.member)).toEqual(["Blue"]);
});

test("a menu whose channel was deleted is posted again when it is edited", async ({ guild }) => {
  const [channel, Roles] = [guild.addChannel("roles"), [guild.addRole("Red")]];
  await (await guild.admin.run("rolemenu", {}, { channel })).submit({ Title: "Colors", Roles });
  channel.delete();
  const form = await (await guild.admin.run("rolemenu", { menu: "Colors" })).click("Edit");
  expect((await form.submit()).text).toContain("posted it again");
  await guild.member.click(guild.general.messages[0], "Red");
  expect(held(guild.member)).toEqual(["Red"]);
});

test("25 roles fit as buttons", async ({ guild }) => {
  const { menu } = await post(guild, { Roles: Array.from({ length: 25 }, (_, n) => guild.addRole(`Role ${n}`)) });
  await guild.member.click(menu, "Role 24");
  expect(held(guild.member)).toEqual(["Role 24"]);
});

test("nobody can offer a managed, dangerous or higher role", async ({ guild }) => {
  const [high, above] = [guild.addRole("High"), guild.addRole("Above the bot")];
  above.moveAbove(guild.botRole);
  const helper = guild.addMember("helper", { roles: [guild.addRole("Helpers", { permissions: ["ManageRoles"] })] });
  const getRefusal = async (role, by) => (await post(guild, { Roles: [role] }, by)).reply.text;
  expect(await getRefusal(guild.botRole)).toContain("is managed by Discord");
  expect(await getRefusal(guild.modRole)).toContain("Ban Members");
  expect(await getRefusal(high, helper)).toContain("a role above it");
  expect(await getRefusal(above)).toContain("move my role above");
  expect(guild.general.messages).toEqual([]);
});

test("each click checks the role as it is now", async ({ guild }) => {
  const { menu, roles } = await post(guild);
  roles[0].grant("Administrator");
  expect((await guild.member.click(menu, "Red")).text).toContain("has staff permissions (Administrator");
  roles[1].moveAbove(guild.botRole);
  expect(await guild.member.click(menu, "Blue")).toMatchObject({
    private: true,
    text: expect.stringContaining("move my role above Blue"),
  });
  expect(held(guild.member)).toEqual([]);
});

test("a menu is edited in place, and once removed grants nothing", async ({ guild }) => {
  const { menu, roles } = await post(guild);
  const panel = await guild.admin.run("rolemenu", { menu: "colors" });
  await (await panel.click("Edit")).submit({ Roles: [roles[1]] });
  expect(menu.components[0].components.map(({ label }) => label)).toEqual(["Blue"]);

  guild.faults.inject("DELETE /channels/*/messages/*", { status: 403, code: 50013 });
  expect((await panel.click("Remove")).text).toContain("couldn't delete its message");
  expect((await guild.member.click(menu, "Blue")).text).toContain("no longer exists");
  expect(held(guild.member)).toEqual([]);
});

test("a menu that cannot be saved is taken down again", async ({ guild, sandbox }) => {
  await guild.admin.run("config");
  sandbox.bridge.failNext(/insert into "role_menus"/);
  expect((await post(guild)).reply.text).toContain("can't reach my database");
  expect(guild.general.messages).toEqual([]);
});

test("erasing the author's data leaves the menu working, and out of the settings history", async ({
  guild,
  sandbox,
}) => {
  const { menu } = await post(guild);
  const data = await guild.admin.run("mydata");
  expect(data.text).toContain("Role menus");
  await (await data.click("Delete my data")).click("Delete");
  expect((await guild.admin.run("mydata")).text).toContain("don't have any data about you");
  await guild.member.click(menu, "Red");
  expect(held(guild.member)).toEqual(["Red"]);
  expect(await sandbox.sql("select from settings_history where guild_id = $1", [guild.id])).toEqual([]);
});

test("a swap whose removal fails doesn't leave both roles", async ({ guild }) => {
  const { menu, roles } = await post(guild, { "Roles per member": "pick-one" });
  await guild.member.click(menu, "Red");
  guild.faults.inject(`DELETE /guilds/*/members/*/roles/${roles[0].id}`, { status: 403, code: 50013 });
  expect((await guild.member.click(menu, "Blue")).text).not.toContain("You now have");
  expect(held(guild.member)).toEqual(["Red"]);
});
