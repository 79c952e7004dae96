import { configure, expect, refusal, test } from "../harness.ts";

const managerIn = (guild) =>
  guild.addMember("manager", { roles: [guild.addRole("Managers", { permissions: ["ManageGuild"] })] });

test("Manage Permissions in a channel is not Manage Roles", async ({ guild }) => {
  const roles = [guild.addRole("Red")];
  await (await guild.admin.run("rolemenu")).submit({ Title: "Colours", Roles: roles });
  guild.general.overwrite(guild.member, { allow: ["ManageRoles"] });
  expect((await guild.member.run("rolemenu", { menu: "Colours" }, refusal)).text).toContain("You need Manage Roles");
});

test("an overwrite lends a prefix command no server-wide permission", async ({ guild, companion: _ }) => {
  await configure(guild, "typed", { Prefix: "!" });
  const [helper, target] = [guild.addMember("helper", { roles: [guild.addRole("Helpers")] }), guild.member];
  guild.general.overwrite(helper, { allow: ["BanMembers", "Administrator"] });
  helper.say(`!ban ${target.mention}`);
  await expect.poll(() => guild.general.messages.at(-1).text).toContain("You need Ban Members");
  expect(target.banned).toBe(false);
});

test("a manager can't have the bot post or ping where they could not", async ({ guild, sandbox }) => {
  const manager = managerIn(guild);
  const news = guild.addChannel("news");
  news.overwrite(manager, { deny: ["SendMessages"] });
  const form = await (await (await manager.run("config")).select("welcome")).click("Edit Welcome");
  expect((await form.submit({ Channel: news })).text).toContain("You need Send Messages");

  const url = `${sandbox.upstreams.web.url}/${guild.id}.json`;
  const feed = { version: "https://jsonfeed.org/version/1.1", title: "News", items: [] };
  sandbox.upstreams.web.serve(new URL(url).pathname, { body: JSON.stringify(feed) });
  const add = async (options) => (await manager.run("feed add", { url, channel: guild.general, ...options })).text;
  expect(await add({ channel: news })).toContain("You need Send Messages");
  expect(await add({ role: guild.modRole })).toContain("You need Mention Everyone");
  expect(await add({})).toContain("Added");
});
