import { isAvailable, maxSettingsChanges } from "edgewise/settings";
import { configure, expect, refusal, test } from "../../../test/harness.ts";
import { addManager, getPagePath, logIn, parseForm } from "../../../test/support/dashboard.ts";
import { connect } from "../../../test/support/mcp.ts";
import { bot } from "../../bot.ts";
import { features } from "../../features/index.ts";
import { parseConfig } from "../../platform/config.ts";

async function open(sandbox, guild, person, feature) {
  const visitor = await logIn(sandbox, person);
  const load = () => visitor.get(getPagePath(guild, `/settings/${feature}`));
  const page = await load();
  return {
    visitor,
    page,
    save: (changes, from = page) => visitor.submit(from, `/sections/${feature}`, changes),
    fields: async () => parseForm((await load()).html, `/sections/${feature}`).fields,
    history: async () => (await visitor.get(getPagePath(guild, "/history"))).text,
  };
}

const welcomeForm = async (person) => (await (await person.run("config")).select("welcome")).click("Edit Welcome");

test("a feature that is set up by a command says so, and names it", async ({ sandbox, guild }) => {
  const visitor = await logIn(sandbox, guild.admin);
  expect((await visitor.get(getPagePath(guild, "/settings/feeds"))).text).toMatch(
    /isn't set up yet\. Use \/feed add in Discord/,
  );
});

test("a feature without settings says where it is managed", async ({ sandbox, guild }) => {
  const visitor = await logIn(sandbox, guild.admin);
  const open = (feature) => visitor.get(getPagePath(guild, `/settings/${feature}`));
  expect((await open("wiki")).text).toContain("Use /wiki and /wikis in Discord");
  expect((await open("rules")).html).toContain(`Manage it on the <a href="${getPagePath(guild, "/rules")}">`);
  expect((await open("mcp")).text).toContain("Use the switch above");
});

test("a command in a description is shown as code, without backticks", async ({ sandbox, guild }) => {
  const { html } = await (await logIn(sandbox, guild.admin)).get(getPagePath(guild, "/settings/email"));
  expect(html).toContain("<code>/email</code>");
  expect(html).not.toContain("`");
});

test("every section has a form, and saving it untouched changes nothing", async ({ sandbox, guild }) => {
  const owner = await logIn(sandbox, guild.owner);
  const offered = features.filter(
    (each) => !each.homeOnly && isAvailable(each, parseConfig(sandbox.variables, bot.variables)),
  );
  for (const { id, settings = [] } of offered) {
    for (const section of settings) {
      sandbox.discord.rateLimits.reset();
      const saved = await owner.submit(
        await owner.get(getPagePath(guild, `/settings/${id}`)),
        `/sections/${section.id}`,
      );
      expect(saved.text).toContain(`Saved ${section.title}`);
    }
  }
  expect((await owner.get(getPagePath(guild, "/history"))).text).toContain("No changes yet");
});

test("an admin can't save, reset or turn off what only the owner can change", async ({ sandbox, guild }) => {
  const { visitor, page } = await open(sandbox, guild, guild.admin, "anti-nuke");
  for (const action of ["/sections/anti-nuke", "/reset"]) {
    expect((await visitor.submit(page, action)).text).toContain("Only the server owner can change Anti-nuke");
  }
  const switched = await visitor.submit(page, "/switch", { on: "false" });
  expect(switched.text).toContain("Only the server owner can turn Anti-nuke on or off");
});

test("a saved thread keeps its name once it is archived, unless it is private", async ({ sandbox, guild }) => {
  const thread = guild.addThread(guild.general, "arrivals");
  const secret = guild.addThread(guild.general, "secret", { by: guild.admin, private: true });
  secret.add(guild.bot);
  for (const Channel of [secret, thread]) await configure(guild, "welcome", { Channel });
  thread.set({ archived: true });
  const { page, history } = await open(sandbox, guild, guild.admin, "welcome");
  expect(page.html).toMatch(/selected[^>]*>#general › arrivals</);
  expect(await history()).toMatch(/#general › private thread.*#general › arrivals/);
});

test("a feature of the home server has its form there and nowhere else", async ({ sandbox, guild }) => {
  const [home, other] = [await logIn(sandbox, sandbox.guild.admin), await logIn(sandbox, guild.admin)];
  for (const { id, title } of features.filter(({ homeOnly }) => homeOnly)) {
    const page = await home.get(getPagePath(sandbox.guild, `/settings/${id}`));
    expect([page.status, page.html]).toEqual([200, expect.stringContaining(`<h1>${title}</h1>`)]);
    expect((await other.post(getPagePath(guild, `/settings/${id}/reset`))).text).toContain(
      "isn't available in this server",
    );
  }
  expect.hasAssertions();
});

test("a change works at once, and the history names who made it on every surface", async ({ sandbox, guild }) => {
  const { save, history } = await open(sandbox, guild, guild.owner, "moderation");
  await save({ "field.logChannel": guild.modLog.id, "field.notifyMembers": [] });
  await guild.mod.run("warn", { user: guild.member, reason: "Test" });
  await sandbox.idle();
  expect([guild.modLog.messages.length, guild.member.dms.length]).toEqual([1, 0]);

  await configure(guild, "moderation", { "Log channel": guild.general });
  const mcp = await connect(sandbox, { guild_id: guild.id });
  await mcp.call("update_settings", { section: "moderation", values: { notifyMembers: true } });
  await mcp.client.close();
  const text = await history();
  expect(text).toContain("AI assistant (MCP) Moderation Notify the member No changed to Yes");
  expect(text).toMatch(/@admin Moderation Log channel #mod-log changed to #general .* @owner Moderation/);
  expect(text).toContain("Log channel not set changed to #mod-log");
  expect(text).toContain("Notify the member Yes changed to No");
});

test("a refusal stands beside its field, and what was typed is kept as text", async ({ sandbox, guild }) => {
  const { save, fields } = await open(sandbox, guild, guild.admin, "welcome");
  const typed = { "field.template": ["</textarea><b>{usr}"], "field.prompt": ["Be\nbrief"] };
  const refused = await save({ ...typed, "field.ping": [] });
  expect(refused.status).toBe(422);
  expect(refused.html).toMatch(/id="welcome-template-problem">[^<]*\{usr\}/);
  expect(parseForm(refused.html, "/sections/welcome").fields).toMatchObject(typed);
  expect(parseForm(refused.html, "/sections/welcome").fields["field.ping"]).toBeUndefined();
  expect((await fields())["field.prompt"]).toEqual([""]);
});

test("the checks are the modal's: channels of this server, and roles one may hand out", async ({ sandbox, guild }) => {
  const { save } = await open(sandbox, guild, guild.admin, "moderation");
  expect((await save({ "field.logChannel": sandbox.guild.general.id })).text).toContain("isn't an available option");
  guild.modLog.overwrite(guild.botRole, { deny: ["SendMessages"] });
  expect((await save({ "field.logChannel": guild.modLog.id })).text).toContain("I'm missing Send Messages in #mod-log");

  const roles = await open(sandbox, guild, addManager(guild).person, "join-roles");
  expect((await roles.save({ "field.roles": guild.modRole.id })).text).toContain(
    "you need the Manage Roles permission",
  );
});

test("a deleted channel stays in the form until someone replaces it", async ({ sandbox, guild }) => {
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.modLog.delete();
  const { page, save } = await open(sandbox, guild, guild.admin, "moderation");
  expect(page.text).toContain("Deleted or hidden");
  const saved = await save({});
  expect([saved.status, saved.text]).toEqual([200, expect.stringMatching(/Saved.*Deleted or hidden/)]);
});

test("two admins keep each other's fields, and are told when they change the same one", async ({ sandbox, guild }) => {
  const first = await open(sandbox, guild, guild.admin, "welcome");
  const second = await open(sandbox, guild, guild.owner, "welcome");
  await first.save({ "field.template": "First", "field.channel": guild.general.id });
  const refused = await second.save({ "field.template": "Second", "field.prompt": "Warmly" });
  expect(refused.text).toContain("Someone changed this to First");
  expect((await first.fields())["field.template"]).toEqual(["First"]);

  expect((await second.save({}, refused)).text).toContain("Saved");
  expect(await first.fields()).toMatchObject({
    "field.template": ["Second"],
    "field.prompt": ["Warmly"],
    "field.channel": [guild.general.id],
  });
});

test("an open modal does not undo what the dashboard saved meanwhile", async ({ sandbox, guild }) => {
  const modal = await welcomeForm(guild.admin);
  const { save, fields } = await open(sandbox, guild, guild.owner, "welcome");
  await save({ "field.template": "Web", "field.prompt": "Warmly" });
  const refused = await modal.submit({ Message: "Modal" }, refusal);
  expect(refused.text).toContain("Someone changed this to Web");
  await (await refused.click("Edit and try again")).submit({});
  expect(await fields()).toMatchObject({ "field.template": ["Modal"], "field.prompt": ["Warmly"] });
});

test("features switch and reset, and both are recorded", async ({ sandbox, guild }) => {
  const { visitor, page, save, history } = await open(sandbox, guild, guild.admin, "moderation");
  await save({ "field.notifyMembers": [] });
  await visitor.submit(page, "/reset");
  for (let twice = 0; twice < 2; twice++) await visitor.submit(page, "/switch");
  expect((await guild.mod.run("banlist", {}, refusal)).text).toContain("turned off");
  expect((await history()).match(/(Moderation|Notify the member) \w+ changed to \w+/g)).toEqual([
    "Moderation On changed to Off",
    "Notify the member No changed to Yes",
    "Notify the member Yes changed to No",
  ]);
  expect((await visitor.post(getPagePath(guild, "/settings/config/switch"), { on: "false" })).text).toContain(
    "always on",
  );
});

test("a change and its record fail together, and the history is bounded", async ({ sandbox, guild }) => {
  const { save, fields } = await open(sandbox, guild, guild.admin, "welcome");
  sandbox.bridge.failNext(/insert into "settings_history"/);
  const failed = await save({ "field.template": "Hello" });
  expect([failed.status, parseForm(failed.html, "/sections/welcome").fields["field.template"]]).toEqual([
    503,
    ["Hello"],
  ]);
  expect((await fields())["field.template"]).not.toEqual(["Hello"]);

  const filler =
    "insert into settings_history select $1, n, 'gone', '{}', '{\"a\":1}' from generate_series(1, $2::int) n";
  await sandbox.sql(filler, [guild.id, maxSettingsChanges]);
  await save({}, failed);
  const kept = "select min(number), count(*)::int from settings_history where guild_id = $1";
  expect(await sandbox.sql(kept, [guild.id])).toEqual([{ min: 2, count: maxSettingsChanges }]);
});
