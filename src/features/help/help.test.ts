import { configure, expect, refusal, test } from "../../../test/harness.ts";
import { setRules } from "../../../test/support/rules.ts";

test("/help lists only what the caller may use", async ({ guild }) => {
  const [member, mod, admin] = await Promise.all([guild.member, guild.mod, guild.admin].map((who) => who.run("help")));
  expect(member).toMatchObject({ private: true, text: expect.stringContaining("/ping") });
  expect(member.text).not.toMatch(/\/ban|\/config|Moderation/);
  expect(mod.text).toMatch(/\/ban.*Moderation history/s);
  expect(mod.text).not.toContain("/config");
  expect(admin.text).toContain("/config");
});

test("/help explains one command, however its name is typed", async ({ guild }) => {
  const { text } = await guild.mod.run("help", { command: " /BAN " });
  expect(text).toContain("/ban <user> [duration] [reason] [delete_messages]");
  expect(text).toContain("You need Ban Members.");
  expect(text).toMatch(/`delete_messages` \(optional\): .*\. Choices: /);
  expect((await guild.mod.run("help", { command: "stock history" })).text).toContain(
    "10 times every 30 seconds per user.",
  );
  expect((await guild.mod.run("help", { command: "nuke" })).text).toContain("`count` (1 to 100): The number");
});

test("/help neither explains nor suggests a command that the caller may not use", async ({ guild }) => {
  expect((await guild.member.run("help", { command: "ban" }, refusal)).text).toContain("find “ban” among the commands");
  expect(await guild.member.autocomplete("help", { command: "ban" })).toEqual([]);
  const suggested = await guild.mod.autocomplete("help", { command: "ban" });
  expect(suggested.map(({ value }) => value)).toEqual(["ban", "unban", "banlist", "massban"]);
});

test("/help suggests a command for a typo, a synonym or another language's name", async ({ guild }) => {
  const suggestions = {
    prune: "/purge",
    "Clear 10": "/purge",
    pruge: "/purge",
    "!mute": "/timeout",
    level: "/rank",
    lb: "/leaderboard",
    bna: "/ban",
    bannen: "/ban",
    "stock byu": "/stock buy",
    autoresponder: "/rules",
    moderaton: "Moderation",
    welcome: "/config",
  };
  await configure(guild, "levels", {});
  for (const [command, title] of Object.entries(suggestions)) {
    expect((await guild.admin.run("help", { command })).text, command).toContain(`Did you mean \`${title}\`?`);
  }
  expect((await guild.mod.run("help", { command: "prune" })).text).toContain(
    "`/purge <count> [user] [only] [contains] [after]`",
  );
  for (const command of ["pur", "pruge"]) {
    expect(await guild.mod.autocomplete("help", { command })).toMatchObject([{ value: "purge" }]);
  }
});

test("/help accepts the server's prefix, an alias, a group and a feature's name", async ({ guild }) => {
  await configure(guild, "typed", { Prefix: "!m" });
  const help = async (command) => (await guild.mod.run("help", { command })).text;
  const buy = await help("!M st b AAPL 5");
  expect(buy).toContain("`!m stock buy <symbol> <amount>`");
  expect(buy).toMatch(/Aliases\W+!m stocks buy`, `!m st buy`, `!m stock b`/);
  expect(buy).not.toContain("Did you mean");
  expect(await help("stock")).toMatch(/\/stock buy.*\/stock sell/s);
  expect(await help("MODERATION")).toMatch(/\/ban.*\/kick/s);
  expect(await help("/")).toContain("Available commands");
  guild.mod.user.locale = "de";
  expect(await help("/Aufräumen")).toMatch(/^\/aufräumen\n/);
});

test("no typo, synonym or alias reveals a command that the caller may not use", async ({ guild }) => {
  for (const command of ["purge", "nuk", "mute", "bans", "bannen", "moderation", "welcome", "x".repeat(6000)]) {
    expect((await guild.member.run("help", { command }, refusal)).text).toMatch(
      /^I couldn't find .* among the commands/,
    );
    expect(await guild.member.autocomplete("help", { command })).toEqual([]);
  }
});

test("the menu shows a feature's commands", async ({ guild }) => {
  const page = await (await guild.mod.run("help")).select("moderation");
  expect(page.text).toContain("`/kick <user> [reason]`\nKick a member");
});

test("/help works in a direct message", async ({ guild }) => {
  const { text } = await guild.mod.run("help", {}, { dm: true });
  expect(text).toContain("/ping");
  expect(text).not.toContain("/ban");
});

test("/help lists the server's own commands to those whom their filters let through", async ({ sandbox, guild }) => {
  const rule = (name, filters) => ({
    trigger: { type: "command", name, description: "Read **this**" },
    filters,
    steps: [{ type: "reply", text: "Hello" }],
  });
  await setRules(sandbox, guild, rule("faq", []), rule("staff", [{ type: "role", roles: [guild.modRole.id] }]));
  const help = await guild.member.run("help");
  expect(help.text).toMatch(/Custom commands.*`\/faq`/s);
  expect(help.text).not.toContain("/staff");
  expect((await help.select("Custom commands")).text).toContain("`/faq`\nRead \\*\\*this\\*\\*");
  expect((await guild.mod.run("help", { command: "staff" })).text).toContain("Read");
});
