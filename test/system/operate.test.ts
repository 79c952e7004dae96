import { readdirSync } from "node:fs";
import { toPermissionBits } from "../../src/framework/guards/permissions.ts";
import { withDatabase } from "../../tools/database/connection.ts";
import { migrate } from "../../tools/database/migrate.ts";
import { readMigrations } from "../../tools/database/migrations.ts";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { readCases } from "../cases.ts";
import { configure, expect, test } from "../harness.ts";
import { Folder } from "../support/cli.ts";

test("migrations that race each apply once", async ({ databaseUrl }) => {
  const racers = [1, 2, 3, 4].map(() => withDatabase(databaseUrl, (client) => migrate(client, { applicationId: "1" })));
  expect((await Promise.all(racers)).flat()).toEqual(readMigrations().map(({ name }) => name));
});

test("migrate takes DATABASE_URL from the environment, and never repeats a wrong password", async ({ databaseUrl }) => {
  const wrong = Object.assign(new URL(databaseUrl), { password: "hunter2" }).href;
  const refused = await new Folder({ DATABASE_URL: wrong }).edgewise("migrate");
  expect(refused).toEqual({ code: 1, output: expect.stringContaining("password authentication failed") });
  expect(refused.output).not.toContain("hunter2");
  expect((await new Folder({ DATABASE_URL: databaseUrl }).edgewise("migrate")).output).toContain("Applied");
});

test("a restore brings back cases, settings and tempbans in the running bot", async ({ startSandbox, databaseUrl }) => {
  const sandbox = await startSandbox({ databaseUrl });
  const { guild } = sandbox;
  const folder = new Folder().setVariables(sandbox.variables);
  await configure(guild, "moderation", { "Log channel": guild.modLog });
  await guild.mod.run("ban", { user: guild.member, duration: "1d", reason: "Before the backup" });
  // It notes its start in a counter, which would reach Postgres only on the hour.
  await configure(guild, "join-roles", { Roles: [guild.addRole("Newcomer")] });
  expect(await folder.edgewise("backup")).toEqual({ code: 0, output: expect.stringContaining("Saved") });
  const first = readdirSync(folder.path).find((name) => name.endsWith(".backup.jsonl"));
  expect(folder.read(first)).toContain("join-roles.since");
  expect((await folder.edgewise("backup", first)).output).toContain("already exists");

  // By the time of the restore it is overdue, which only re-planned timers can notice.
  await sandbox.sql("update moderation_cases set expires_at = now()");
  folder.setVariables({ ...sandbox.variables, OPERATOR_TOKEN: "stale" });
  const file = "overdue.jsonl";
  expect(await folder.edgewise("backup", file)).toEqual({ code: 0, output: expect.stringContaining("may be missing") });
  folder.setVariables(sandbox.variables);

  await sandbox.sql("delete from moderation_cases");
  await configure(guild, "moderation", { "Log channel": guild.general });
  expect(await folder.edgewise("restore", file)).toEqual({ code: 1, output: expect.stringContaining("Pass --yes") });
  folder.write("cut.jsonl", folder.read(file).slice(0, -10));
  expect((await folder.edgewise("restore", "cut.jsonl", "--yes")).output).toContain("nothing was changed");
  expect(await sandbox.sql("select from moderation_cases")).toEqual([]);
  expect(guild.member.banned).toBe(true);

  expect(await folder.edgewise("restore", file, "--yes")).toEqual({
    code: 0,
    output: expect.stringContaining("reloaded"),
  });
  await expect.poll(() => guild.member.banned).toBe(false);
  expect((await guild.mod.run("cases", { user: guild.member })).text).toContain("Before the backup");
  await guild.mod.run("warn", { user: guild.addMember("newcomer"), reason: "After the restore" });
  await expect.poll(() => guild.modLog.messages.map(({ text }) => text).join()).toContain("After the restore");

  folder.setVariables({ ...sandbox.variables, OPERATOR_TOKEN: "stale" });
  expect(await folder.edgewise("restore", file, "--yes")).toEqual({
    code: 1,
    output: expect.stringMatching(/data was restored, but.*OPERATOR_TOKEN.*edgewise reload/s),
  });
});

test("doctor passes a sound bot, and gives a fix for each fault", async ({
  startSandbox,
  databaseUrl,
  expectErrors,
}) => {
  const sandbox = await startSandbox({ databaseUrl });
  const { discord, guild, variables } = sandbox;
  const folder = new Folder().setVariables(variables);
  const sound = await folder.edgewise("doctor");
  expect(sound).toEqual({ code: 0, output: expect.stringContaining("channels are correct in 1 server") });
  expect(sound.output).toContain(`Dashboard: ${sandbox.url}/dashboard`);

  await configure(guild, "moderation", { "Log channel": guild.modLog });
  guild.modLog.delete();
  guild.addRole("Regulars").moveAbove(guild.botRole);
  discord.application.flags = 0;
  discord.registerCommands([]);
  discord.interactionsUrl = undefined;
  discord.application.oauth.redirectUris = [];
  await sandbox.sql("delete from edgewise_meta.migrations where name = $1", [readMigrations().at(-1).name]);
  folder.setVariables({ ...variables, DISCORD_PUBLIC_KEY: "0".repeat(64) });
  const { code, output } = await folder.edgewise("doctor", "--url", sandbox.url);
  expect(code).toBe(1);
  for (const fault of [
    /Migrations: .*\n +Fix: Run `npx edgewise migrate`/,
    /Public key: .*\n +Fix: Run `npx edgewise init`/,
    /Commands: .*\n +Fix: Run `npx edgewise register`/,
    /Endpoint: .*\n +Fix: Run `npx edgewise deploy`/,
    /Dashboard: .*\n +Fix: Add http:.*\/dashboard\/callback under Redirects/,
    /Server Members Intent or Message Content Intent.*\n +Fix: Enable/,
    /Add App button: .*\n +Fix: Run `npx edgewise deploy`/,
    /Regulars.*move my role higher/,
    /Log channel/,
  ]) {
    expect(output).toMatch(fault);
  }

  expectErrors(/not configured/);
  await sandbox.restart({ DATABASE_URL: undefined });
  folder.setVariables({ ...variables, DISCORD_CLIENT_SECRET: "stale" });
  const broken = await folder.edgewise("doctor", "--url", sandbox.url);
  expect(broken.output).toMatch(/Worker: .*DATABASE_URL is missing/);
  expect(broken.output).toMatch(/Dashboard: Discord rejected DISCORD_CLIENT_SECRET/);
  folder.setVariables({ ...variables, DISCORD_TOKEN: "stale" });
  expect((await folder.edgewise("doctor")).output).toMatch(/Token: .*\n +Fix: .*Reset Token/);
});

test("doctor names a block by Discord, and a staff role that is given to everyone", async ({
  startSandbox,
  databaseUrl,
  expectErrors,
}) => {
  const sandbox = await startSandbox({ databaseUrl });
  const { guild } = sandbox;
  const folder = new Folder().setVariables(sandbox.variables);
  const role = guild.addRole("Helpers");
  await configure(guild, "join-roles", { Roles: [role] });
  role.edit({ permissions: String(toPermissionBits(["BanMembers"])) });
  expect(await folder.edgewise("doctor")).toEqual({ code: 1, output: expect.stringMatching(/Helpers.*Ban Members/) });

  // Only the Worker has the old token, so the CLI itself still reaches Discord.
  expectErrors(/token/i);
  await sandbox.restart({ DISCORD_TOKEN: "stale" });
  expect(await folder.edgewise("doctor")).toEqual({
    code: 1,
    output: expect.stringMatching(
      /rejected the token that the Worker was deployed with.*\n +Fix: Run `npx edgewise deploy`/,
    ),
  });

  // Likewise, only the Worker's requests go to a Discord that has banned it.
  const banning = await startDiscord();
  await using stack = new AsyncDisposableStack();
  stack.defer(() => banning.close());
  banning.banIp();
  expectErrors(/banned/);
  await sandbox.restart({ DISCORD_TOKEN: "another", DISCORD_API_BASE: banning.apiBase });
  expect((await folder.edgewise("doctor")).output).toMatch(/banned the Worker's IP address.*\n +Fix: .*proxy/);
});

test("a server's data is deleted only on request, and only once the bot has left", async ({
  startSandbox,
  databaseUrl,
}) => {
  const sandbox = await startSandbox({ databaseUrl });
  const guild = sandbox.discord.createGuild();
  const folder = new Folder().setVariables(sandbox.variables);
  const cases = () => sandbox.sql("select from moderation_cases where guild_id = $1", [guild.id]);
  await guild.mod.run("warn", { user: guild.member, reason: "Kept" });
  await readCases(sandbox, guild);
  expect((await folder.edgewise("servers", "delete", guild.id, "--yes")).code).toBe(1);

  guild.removeBot();
  await sandbox.cron();
  expect((await folder.edgewise("servers", "removed")).output).toContain(`${guild.id}  removed on`);
  expect((await folder.edgewise("servers", "delete", guild.id)).output).toContain("Pass --yes");
  expect(await cases()).toHaveLength(1);
  expect((await folder.edgewise("servers", "delete", "1".repeat(18), "--yes")).output).toContain("had no data");

  // To another bot's token, every server looks removed.
  const other = await startDiscord();
  await using stack = new AsyncDisposableStack();
  stack.defer(() => other.close());
  const { DISCORD_TOKEN, DISCORD_API_BASE } = sandbox.variables;
  await sandbox.restart({ DISCORD_TOKEN: other.token, DISCORD_API_BASE: other.apiBase });
  expect((await sandbox.operate("DELETE", `/servers/${guild.id}`)).status).toBe(409);
  expect(await cases()).toHaveLength(1);
  await sandbox.restart({ DISCORD_TOKEN, DISCORD_API_BASE });

  const deleted = await folder.edgewise("servers", "delete", guild.id, "--yes", "--url", sandbox.url);
  expect(deleted).toEqual({ code: 0, output: expect.stringContaining("Deleted all data") });
  expect(await cases()).toEqual([]);
});
