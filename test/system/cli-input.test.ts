import { copyFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { withDatabase } from "../../tools/database/connection.ts";
import { packagePath } from "../../tools/package.ts";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { expect, test } from "../harness.ts";
import { Folder } from "../support/cli.ts";

// What operators really give the CLI: their shell's variables, pasted values and hand-edited files.

const ENTER = "\r";
const DOWN = "\u001b[B";
const otherWork = { DATABASE_URL: "postgresql://shop:hunter2@127.0.0.1:9/shop", ANTHROPIC_API_KEY: "hunter2" };
const refused = (text: string) => ({ code: 1, output: expect.stringContaining(text) });

/** Finds the option by name. Missing the mock's URL would send the CLI to the real Discord, so that throws instead. */
const selectOnly = (name: string) => (output: string) => {
  const index = [...output.matchAll(/◻ (\w+)/g)].findIndex(([, option]) => option === name);
  if (index < 0) throw new Error(`The CLI did not offer ${name}:\n${output}`);
  return `${DOWN.repeat(index)} ${ENTER}`;
};

async function discordFor({ onTestFinished }) {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  return discord;
}

test("a backup with a line separator in a reason restores", async ({ databaseUrl }) => {
  const folder = new Folder({ DATABASE_URL: databaseUrl });
  copyFileSync(packagePath("tools/database/fixtures/line-separator.jsonl"), join(folder.path, "old.jsonl"));
  expect((await folder.edgewise("restore", "old.jsonl", "--yes")).output).toContain("Restored 1 row");
  expect((await folder.edgewise("backup", "new.jsonl")).output).toMatch(/Saved .* and verified the file/);
  expect((await folder.edgewise("restore", "new.jsonl", "--yes")).output).toContain("Restored 2 rows");
  const { rows } = await withDatabase(databaseUrl, (client) => client.query("select reason from moderation_cases"));
  expect(rows).toEqual([{ reason: expect.stringContaining("\u2028") }]);
});

test("huge files are refused without being read", async ({ databaseUrl }) => {
  const folder = new Folder({ DATABASE_URL: databaseUrl });
  const [header] = readFileSync(packagePath("tools/database/fixtures/line-separator.jsonl"), "utf8").split("\n");
  folder.write("huge", `${header}\n`);
  // A sparse file, which takes no room on the disk.
  truncateSync(join(folder.path, "huge"), 3e9);
  expect(await folder.edgewise("settings", "apply", "huge", "--guild", "1".repeat(18))).toEqual(
    refused("larger than 4 MB"),
  );
  expect(await folder.edgewise("restore", "huge", "--yes")).toEqual(refused("line 2 is larger than 128 MB"));
});

test("without a terminal, init names the shell's variables that it saves", async ({ onTestFinished }) => {
  const discord = await discordFor({ onTestFinished });
  const folder = new Folder({ ...otherWork, DISCORD_TOKEN: discord.token, DISCORD_API_BASE: discord.apiBase });
  const { code, output } = await folder.edgewise("init");
  expect(output).toMatch(/from the environment: DISCORD_TOKEN, DATABASE_URL .*ANTHROPIC_API_KEY/);
  expect([code, output.includes("hunter2")]).toEqual([0, false]);
  expect(folder.variables()).toMatchObject(otherWork);

  folder.env.DATABASE_URL = "postgresql://blog:pw@127.0.0.1:9/blog";
  await folder.edgewise("init");
  expect(folder.variables()).toMatchObject(otherWork);
});

test("in a terminal, the shell's variables are opt-in, and a bad URL is asked for again", async ({
  onTestFinished,
  databaseUrl,
}) => {
  const discord = await discordFor({ onTestFinished });
  const folder = new Folder({ ...otherWork, DISCORD_API_BASE: discord.apiBase });
  const masked = Object.assign(new URL(databaseUrl), { password: "****" }).href;
  const init = await folder.interactively(
    ["init", "--token", discord.token, "--database-url", "ep-plain.neon.tech"],
    [
      ["Enter: confirm", selectOnly("DISCORD_API_BASE")],
      ["Paste the database URL", masked + ENTER],
      ["asterisks", databaseUrl + ENTER],
    ],
  );
  expect(init).toEqual({ code: 0, output: expect.stringContaining("Connected to the database") });
  expect(folder.variables().DATABASE_URL).toBe(databaseUrl);
  expect(folder.read(".dev.vars")).not.toContain("hunter2");

  const migrate = await folder.interactively(["migrate"], [["127.0.0.1:9/shop", ENTER]]);
  expect(migrate).toEqual({ code: 0, output: expect.stringContaining("Applied") });

  // A script that keeps its variables in the shell is not stopped by a question, even in a terminal.
  const script = await new Folder({ DATABASE_URL: databaseUrl }).interactively(["migrate"], []);
  expect(script).toEqual({ code: 0, output: expect.stringContaining("from the environment: DATABASE_URL") });
});

test.for(["ep-plain.neon.tech", "postgresql://bot:npg_****@127.0.0.1:9/bot"])(
  "without a terminal, init refuses %s and says where to copy it from",
  async (url, { onTestFinished }) => {
    const discord = await discordFor({ onTestFinished });
    const folder = new Folder({ DISCORD_API_BASE: discord.apiBase });
    const outcome = await folder.edgewise("init", "--token", discord.token, "--database-url", url);
    expect(outcome).toEqual(refused("the Neon console"));
    expect(outcome.output).not.toContain("edgewise init");
    expect(existsSync(join(folder.path, ".dev.vars"))).toBe(false);
  },
);

test("a settings file takes what the form takes, and a server without the bot is a warning", async ({
  startSandbox,
  databaseUrl,
}) => {
  const sandbox = await startSandbox({ databaseUrl });
  const { guild } = sandbox;
  guild.addRole("Veterans");
  const folder = new Folder().setVariables({ ...sandbox.variables, TYPO: "1" });
  const apply = (text: string, id = guild.id) => {
    folder.write("server.toml", `version = 1\n${text}`);
    return folder.edgewise("settings", "apply", "server.toml", "--guild", id);
  };
  const typed = '[settings.server]\ntimeZone = "Berlin"\n[settings.weekly]\ntime = "Fri 5pm"\n';

  expect.soft(await apply(`${typed}[settings.levels]\nrewards = "5 Veterans"`)).toEqual({
    code: 0,
    output: expect.stringContaining("Updated levels, server, weekly"),
  });
  expect.soft(await apply('[settings.levels]\n\nrewards = "5 Nobody"')).toEqual(refused("Line 4 of server.toml"));

  // Warnings must stay out of the exported text.
  const redirected = ["sh", "-c", '"$@" > out.toml', "sh", ...folder.command];
  await folder.spawn([...redirected, "settings", "export", "--guild", guild.id]).finished;
  expect.soft(folder.read("out.toml")).toMatch(/^# One server's settings.*Europe\/Berlin/s);

  const elsewhere = await apply(typed, "1".repeat(18));
  expect(elsewhere).toEqual({ code: 0, output: expect.stringContaining("! The bot isn't in server 111") });
  expect(elsewhere.output).not.toContain("✓");
});
