import { expect, refusal, test } from "../../../test/harness.ts";
import { botSaid } from "../../../test/support/messages.ts";
import { operatorRules, setRules } from "../../../test/support/rules.ts";

const hello = { type: "message", text: "hello" };
const send = (text) => ({ type: "send", text });
const faq = { type: "command", name: "/FAQ", description: "Answers" };
const namesIn = (person) => person.commands().map(({ name }) => name);

test("an admin makes, tries, turns off and deletes a rule in Discord", async ({ guild, sandbox, companion: _ }) => {
  const values = {
    Name: "Greet",
    When: "message",
    "Words, command or emoji": "hello",
    Response: "Hi {user} {reaction}",
  };
  const saved = await (await guild.admin.run("rules add")).submit(values);
  expect(saved.text).toMatch(/Saved.*`\{reaction\}` isn't provided/s);
  expect((await (await guild.admin.run("rules add")).submit(values)).text).toContain(
    "Another rule already has this name",
  );

  const tried = await guild.admin.run("rules test", { rule: "greet", text: "Hello there", user: guild.member });
  expect(tried.text).toMatch(/✅ \*\*Message contains.*> Hi member/s);
  const missed = await guild.admin.run("rules test", { rule: "greet", text: "Othello" });
  expect(missed.text).toMatch(/❌.*as a whole word.*wasn't reached/s);
  expect(botSaid(guild)).toEqual([]);

  expect((await guild.admin.run("rules toggle", { rule: "Greet" })).text).toContain("is now off");
  guild.mod.say("hello");
  await sandbox.idle();
  await guild.admin.run("rules toggle", { rule: "Greet" });
  guild.member.say("hello");
  await sandbox.idle();
  expect(botSaid(guild).map((text) => text.trim())).toEqual(["Hi member"]);

  const stale = await guild.admin.run("rules remove", { rule: "Greet" });
  await guild.owner.run("rules toggle", { rule: "Greet" });
  expect((await stale.click("Delete")).text).toContain("just changed");
  await (await guild.admin.run("rules remove", { rule: "Greet" })).click("Delete");
  expect((await guild.admin.run("rules list")).text).toContain("no automation rules yet");
  expect((await guild.member.run("rules list", {}, { ...refusal, ignorePermissions: true })).text).toContain(
    "You need",
  );
});

test("a server's own command is its alone, and goes with its rule", async ({ guild, sandbox }) => {
  const ping = sandbox.discord.commandsIn(guild).find(({ name }) => name === "ping");
  sandbox.discord.registerCommands([{ name: "ping", description: ping.description }], guild);
  const rule = {
    trigger: { ...faq, prompt: "Topic", private: true },
    filters: [{ type: "not", filters: [{ type: "user", users: [guild.mod.id] }] }],
    steps: [send("About {message}"), send("And more")],
  };
  await setRules(sandbox, guild, rule);
  await sandbox.idle();
  expect(namesIn(sandbox.discord.createGuild().member)).not.toContain("faq");
  const reply = await guild.member.run("faq", { text: "cats" });
  expect([reply.text, reply.private]).toEqual(["About cats", true]);
  await expect.poll(() => guild.member.dms.at(-1)?.text).toContain("And more");
  expect((await guild.mod.run("faq", { text: "cats" })).text).toContain("restricted who can use that");

  await setRules(sandbox, guild);
  await sandbox.idle();
  expect(sandbox.discord.application.commands.get(guild.id).map(({ name }) => name)).toEqual(["ping"]);
});

test("rules come back after a wipe, and a reload adopts changed rows", async ({ guild, sandbox }) => {
  await setRules(sandbox, guild, { trigger: faq, steps: [send("Old")] });
  await sandbox.idle();
  await sandbox.wipe();
  expect((await guild.member.run("faq")).text).toBe("Old");
  const change = "update rules set definition = replace(definition::text, 'Old', 'New')::jsonb where guild_id = $1";
  await sandbox.sql(change, [guild.id]);
  // The page that starts at this server.
  await sandbox.operate("POST", `/reload?after=${BigInt(guild.id) - 1n}`);
  expect((await guild.member.run("faq")).text).toBe("New");
});

test("applying an export changes nothing, and drafts are valid", async ({ guild, sandbox }) => {
  const { warnings } = await setRules(sandbox, guild, {}, { trigger: hello, steps: [send("{nonsense}")] });
  expect(warnings).toEqual([expect.stringContaining("draft"), expect.stringContaining("Unknown placeholder")]);
  const exported = await (await operatorRules(sandbox, guild)).json();
  expect(await setRules(sandbox, guild, ...exported)).toEqual({ added: [], changed: [], removed: [], warnings: [] });
  expect(await setRules(sandbox, guild, { ...exported[0], enabled: false })).toMatchObject({
    changed: ["Rule 1"],
    removed: ["Rule 2"],
  });
  expect((await sandbox.fetch(`/operator/rules/${guild.id}`)).status).toBe(401);
});

test("a refusal names the cause, and changes nothing", async ({ guild, sandbox }) => {
  const nest = (depth) => (depth === 0 ? { type: "user", users: ["1"] } : { type: "not", filters: [nest(depth - 1)] });
  const elsewhere = sandbox.discord.createGuild().general.id;
  const cases = [
    [{ trigger: { ...faq, name: "Ban" } }, "is a built-in command"],
    [{ trigger: { ...faq, name: "faq" }, name: "Twin" }, "already uses this command"],
    [{ name: "first" }, "Another rule already has this name"],
    [{ trigger: { type: "member_join" }, steps: [send("Hi")] }, "has no channel to post in"],
    [{ trigger: { type: "voice_join" }, steps: [{ type: "react", emoji: "👍" }] }, "doesn't work with"],
    [{ steps: [{ type: "to_channel", channel: elsewhere }] }, "couldn't find a channel"],
    [{ steps: [{ type: "add_role", role: guild.adminRole.id }] }, "My role is too low"],
    [{ steps: [{ type: "add_role", role: 1234 }] }, "in quotes"],
    [{ steps: [{ type: "delay", duration: "soon" }] }, "isn't a valid duration"],
    [{ steps: [{ type: "set_variable", name: "user", value: "x" }] }, "used by a built-in"],
    [{ steps: [{ type: "send", txet: "x" }] }, "Unknown field: txet"],
    [{ steps: [send("\0")] }, "invalid character"],
    [{ steps: [hello] }, "type message can't be used here"],
    [{ filters: [nest(4)] }, "nested too deeply"],
    [{ version: 2 }, "newer version"],
  ];
  for (const [rule, problem] of cases) {
    sandbox.discord.rateLimits.reset();
    await expect(setRules(sandbox, guild, { name: "First", trigger: faq }, rule)).rejects.toThrow(problem);
  }
  expect(await (await operatorRules(sandbox, guild)).json()).toEqual([]);
});
