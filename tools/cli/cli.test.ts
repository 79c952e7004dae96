import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../../test/harness.ts";
import { Folder } from "../../test/support/cli.ts";
import { setRules } from "../../test/support/rules.ts";

// The quick cases. Those that need wrangler or a PostgreSQL server are in test/system.

test.for([
  [["deploi"], "Did you mean deploy?"],
  [["migrate", "--env", "../other"], "lowercase letters"],
  [["doctor", "--url", "http://bot.example"], "Use an https:// URL"],
  [["migrate"], "DATABASE_URL is missing"],
  [["init"], "no terminal to prompt for it.\n  Fix: Pass it with --token."],
] as const)("edgewise %j fails with advice and no stack trace", async ([args, advice]) => {
  const folder = new Folder();
  const { code, output } = await folder.edgewise(...args);
  expect(output).toContain(advice);
  expect(output).not.toMatch(/^\s+at /m);
  expect(code).toBe(1);
  expect(readdirSync(folder.path)).toEqual([]);
});

test("init writes nothing for a token that Discord refuses", async ({ sandbox }) => {
  const folder = new Folder({ DISCORD_API_BASE: sandbox.discord.apiBase });
  const { code, output } = await folder.edgewise(
    "init",
    "--token",
    "stale",
    "--database-url",
    sandbox.variables.DATABASE_URL,
  );
  expect(output).toContain("Reset Token");
  expect(code).toBe(1);
  expect(existsSync(join(folder.path, ".dev.vars"))).toBe(false);
});

test("register keeps a server's own command that has a built-in one's name", async ({ sandbox, guild }) => {
  sandbox.discord.registerCommands([{ name: "ban", description: "Made by a rule" }], guild);
  const { output } = await new Folder().setVariables(sandbox.variables).edgewise("register", "--guild", guild.id);
  expect(output).toContain("has its own /ban");
  const registered = sandbox.discord.application.commands.get(guild.id);
  expect(registered.filter(({ name }) => name === "ban")).toMatchObject([{ description: "Made by a rule" }]);
  expect(registered.map(({ name }) => name)).toContain("kick");
});

test("register writes only when there is a difference, and clears on request", async ({ sandbox, guild }) => {
  const { discord } = sandbox;
  const folder = new Folder().setVariables(sandbox.variables);
  const register = (...flags: string[]) => folder.edgewise("register", "--guild", guild.id, ...flags);
  const writes = () => discord.log.filter(({ method, path }) => method === "PUT" && path.includes(guild.id));
  const names = (scope?: string) => (discord.application.commands.get(scope) ?? []).map(({ name }) => name);
  await setRules(sandbox, guild, {
    trigger: { type: "command", name: "faq", description: "Made by a rule", prompt: "About what" },
    steps: [{ type: "reply", text: "Read it" }],
  });
  await expect.poll(writes).toHaveLength(1);
  discord.registerCommands(
    [
      { name: "ping", description: "Old", description_localizations: { de: "Alt" } },
      { name: "gone", description: "Old", description_localizations: { de: "Alt" } },
      ...writes()[0].body,
    ],
    guild,
  );

  const first = await register();
  expect(first).toEqual({ code: 0, output: expect.stringMatching(/~ \/ping: description.*- \/gone/s) });
  expect(first.output).toContain("+ /ban");
  expect(names(guild.id)).toEqual([...names(), "faq"]);

  expect(await register()).toEqual({ code: 0, output: expect.stringContaining("Already up to date") });
  expect(writes()).toHaveLength(2);

  await register("--clear");
  expect(names(guild.id)).toEqual(["faq"]);
  expect((await guild.member.run("faq", { text: "this" })).text).toBe("Read it");
  expect(names()).toContain("ban");
});

test("the home server's commands go there alone, beside those of its rules", async ({ sandbox, guild }) => {
  const { discord } = sandbox;
  const folder = new Folder().setVariables({ ...sandbox.variables, DISCORD_GUILD_ID: guild.id });
  discord.registerCommands([{ name: "faq", description: "From a rule" }], guild);
  expect(await folder.edgewise("register")).toEqual({
    code: 0,
    output: expect.stringMatching(/Already up to date.*globally/),
  });
  const names = discord.application.commands.get(guild.id).map(({ name }) => name);
  expect(names).toEqual(["verify", "donators", "faq"]);
});

test("a named bot never borrows the first one's variables", async ({ sandbox }) => {
  const folder = new Folder().setVariables(sandbox.variables);
  expect(await folder.edgewise("--env", "staging", "register")).toEqual({
    code: 1,
    output: expect.stringContaining("`npx edgewise init --env staging`, or edit .dev.vars.staging"),
  });
});
