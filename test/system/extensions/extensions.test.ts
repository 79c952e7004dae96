import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../../tools/package.ts";
import { expect, test } from "../../harness.ts";
import { ask } from "../../support/ai.ts";
import { Folder } from "../../support/cli.ts";
import { getPagePath, logIn } from "../../support/dashboard.ts";
import { connect } from "../../support/mcp.ts";
import { operatorRules, setRules } from "../../support/rules.ts";

const apiKey = "a-karma-secret";
const listNavigation = ({ html }) =>
  [...html.match(/<nav.*?<\/nav>/s)[0].matchAll(/<\/svg>([^<]+)/g)].map(([, label]) => label);

const milestone = {
  name: "Milestone",
  trigger: { type: "karma.thanked", word: "bug" },
  filters: [{ type: "karma.has", minimum: "4" }],
  steps: [
    { type: "send", text: "{user.name} was thanked for {karma.reason}" },
    { type: "karma.give", amount: "10" },
  ],
};
const welcome = {
  name: "Welcome",
  trigger: { type: "message", text: "hello" },
  steps: [
    { type: "send", text: "Have some karma" },
    { type: "karma.give", amount: "1" },
  ],
};

test("a feature from outside uses every extension point, and nothing is lost when it is removed", async ({
  startSandbox,
  databaseUrl,
}) => {
  const start = (config, variables) =>
    startSandbox({ config: join(import.meta.dirname, config), databaseUrl, variables });
  const sandbox = await start("with-karma.config.ts", { KARMA_API_KEY: apiKey });
  const { guild } = sandbox;
  const companion = await sandbox.upstreams.companions.attach(guild);
  const posts = () => guild.general.messages.map(({ text }) => text);
  const thank = async (reason) => {
    const { text } = await guild.mod.run("thank", { user: guild.member, reason });
    await sandbox.idle();
    return text;
  };
  const readKarma = (user, key = apiKey) =>
    sandbox.fetch(`/karma/${guild.id}/${user.id}`, { headers: { Authorization: `Bearer ${key}` } });
  const points = async (user = guild.member) => (await (await readKarma(user)).json()).points;

  // Settings, in MCP and the dashboard.
  const mcp = await connect(sandbox, { guild_id: guild.id });
  await mcp.call("update_settings", { section: "karma", values: { points: 3 } });
  const admin = await logIn(sandbox, guild.admin);
  const settings = await admin.get(getPagePath(guild, "/settings/karma"));
  expect(settings.html).toContain('value="3"');
  await admin.submit(settings, "/sections/karma", { "field.points": "2" });

  // Translations, in a language that Edgewise doesn't have.
  expect(guild.mod.commands().find(({ name }) => name === "thank")).toMatchObject({
    name_localizations: { fr: "remercier" },
    description_localizations: { fr: "Remercier un membre" },
  });
  await mcp.call("update_settings", { section: "server", values: { language: "Français" } });
  await mcp.call("update_settings", { section: "server", values: { language: "auto" } });
  await setRules(sandbox, guild, milestone, welcome);
  guild.mod.setLocale("fr");
  expect(await thank("a <b>bug</b> report")).toBe("Cette personne a 2 points.");
  guild.mod.setLocale("en-US");

  // Rule blocks.
  await thank("a kind word");
  expect((await mcp.call("karma_get", { user_id: guild.member.id })).text).toBe("4 points");
  await thank("a bug fix");
  expect([posts().at(-1), await points()]).toEqual(["member was thanked for a bug fix", 16]);
  const dryRun = (await guild.admin.run("rules test", { rule: "Milestone", user: guild.member })).text;
  expect(dryRun).toMatch(/❌ \*\*Member thanked.*✅ \*\*Has karma\*\*: The member has enough karma/s);
  const builder = await admin.get(getPagePath(guild, "/rules/new"));
  expect((await admin.submit(builder, "/rules/new", { op: "add karma.give" })).html).toContain('name="steps.0.amount"');
  const invalid = { ...welcome, steps: [{ type: "karma.give", amount: "0" }] };
  await expect(setRules(sandbox, guild, invalid)).rejects.toThrow("Give karma → Amount**: Enter a whole number");

  // A rule doesn't start while one of its blocks is turned off.
  await admin.post(getPagePath(guild, "/settings/karma/switch"), { on: "false" });
  guild.member.say("hello");
  await sandbox.idle();
  expect(posts()).not.toContain("Have some karma");
  expect((await guild.admin.run("rules list")).text).toContain("only works while **Karma** is turned on");
  expect(await mcp.refusal("karma_get", { user_id: guild.member.id })).toContain("Karma is turned off");
  await mcp.client.close();
  await admin.post(getPagePath(guild, "/settings/karma/switch"), { on: "true" });

  // Events, AI tools, routes and secrets.
  const newcomer = guild.addMember("newcomer");
  await sandbox.idle();
  sandbox.upstreams.ai.state.replies.push(
    { calls: [{ name: "thank", input: { user: newcomer.id, reason: "joining" } }] },
    { text: "Done." },
  );
  await ask(sandbox, guild.mod, "Thank the newcomer");
  expect([await points(newcomer), (await readKarma(newcomer, "wrong")).status]).toEqual([3, 401]);
  await sandbox.flushLogs();
  expect(sandbox.logs.map(({ message }) => message)).toContain("Karma was read");
  expect(JSON.stringify(sandbox.logs)).not.toContain(apiKey);

  // Its table and its page.
  const page = await admin.get(getPagePath(guild, "/karma"));
  expect(listNavigation(page)).toEqual(expect.arrayContaining(["Cases", "Feeds", "Automation rules", "Karma"]));
  expect(page.html).toContain("a &lt;b&gt;bug&lt;/b&gt; report");
  expect(await (await sandbox.fetch("/dashboard/assets/karma.css")).text()).toContain("italic");
  expect((await admin.submit(page, "/karma/remove", { csrf: "wrong" })).status).toBe(403);
  expect((await admin.submit(page, "/karma/remove")).text).not.toContain("report");
  expect((await (await logIn(sandbox, guild.member)).get(getPagePath(guild, "/karma"))).status).toBe(403);

  const myData = await guild.member.run("mydata");
  const exported = await (await fetch(myData.message.attachments[0].url)).json();
  expect(exported.features.karma).toMatchObject({
    points: 16,
    thanks: [{ reason: "a kind word" }, { reason: "a bug fix" }, { reason: "A rule" }],
  });
  await (await myData.click("Delete my data")).click("Delete");
  expect(await sandbox.sql("select reason from karma_thanks order by id")).toEqual([
    { reason: "Joined" },
    { reason: "joining" },
  ]);
  const rules = await (await operatorRules(sandbox, guild)).json();
  await companion.stop();

  // The same database, with a bot that has neither this feature nor most of the built-in ones.
  const smaller = await start("without-karma.config.ts");
  const home = smaller.guild;
  const events = await smaller.upstreams.companions.attach(home);
  home.member.say("hello");
  await smaller.idle();
  await events.stop();
  expect(home.general.messages.map(({ text }) => text)).toEqual(["hello"]);
  expect((await home.admin.run("rules list")).text.match(/a feature that I no longer have/g)).toHaveLength(2);
  expect((await home.admin.run("status")).text).toContain("Milestone, Welcome");
  const kept = await (await operatorRules(smaller, home)).json();
  expect(kept).toEqual(rules);
  expect(await setRules(smaller, home, ...rules)).toMatchObject({ changed: [], removed: [] });

  const visitor = await logIn(smaller, home.admin);
  expect(listNavigation(await visitor.get(getPagePath(home)))).toEqual([
    "Overview",
    "Settings",
    "Automation rules",
    "History",
  ]);
  expect((await visitor.get(getPagePath(home, "/cases"))).status).toBe(404);
  expect((await visitor.get(getPagePath(home, "/rules/new"))).html).not.toMatch(/add (kick|ai|karma\.give)"/);

  expect(await smaller.sql("select from karma_thanks")).toHaveLength(2);
  home.removeBot();
  expect((await smaller.operate("DELETE", `/servers/${home.id}`)).status).toBe(200);
  expect(await smaller.sql("select from karma_thanks")).toEqual([]);
});

test("generate writes a migration for each change, and translate checks a feature's texts", async () => {
  const folder = new Folder();
  symlinkSync(packagePath("node_modules"), join(folder.path, "node_modules"));
  mkdirSync(join(folder.path, "notes"));
  const generate = (columns, ...args) => {
    folder.write(
      "notes/schema.ts",
      `import { pgTable, text } from "drizzle-orm/pg-core";
      export const notes = pgTable("notes", { guildId: text("guild_id"), ${columns} });`,
    );
    return folder.edgewise("generate", "notes", ...args);
  };
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this must survive in the migration's template literal.
  const awkward = "`${a}` \\n";
  expect((await generate("")).output).toContain("0000_initial.ts");
  expect((await generate(`body: text("body").default(${JSON.stringify(awkward)})`, "--name", "Add body")).code).toBe(0);
  const { migrations } = await import(join(folder.path, "notes/migrations/index.ts"));
  expect(migrations).toEqual([
    { name: "0000_initial", sql: expect.stringContaining('CREATE TABLE "notes"') },
    { name: "0001_add_body", sql: expect.stringContaining(`ADD COLUMN "body" text DEFAULT '${awkward}'`) },
  ]);

  const karma = join(import.meta.dirname, "karma");
  expect(await folder.edgewise("translate", karma, "--check")).toEqual({
    code: 0,
    output: expect.stringContaining("is complete"),
  });
  expect(await folder.edgewise("translate", karma, "pt-BR", "--check")).toEqual({
    code: 1,
    output: expect.stringContaining('Missing text: "Thank a member"'),
  });
});
