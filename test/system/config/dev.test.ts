import { expect, test, vi } from "vitest";
import { signalGroup } from "../../support/cli.ts";
import { BotFolder, formatConfig, formatFeature } from "../../support/own-bot.ts";
import { fetchSnapshot } from "../../support/playground-api.ts";

const formatCommand = (name, run) => `edgewise.command({ name: "${name}", description: "Test", run: ${run} })`;
const variables = `const variables = edgewise.defineVariables({ GREETING: { description: "Test", schema: z.string() } });
  const visits = edgewise.counter("notes.visits");`;
const hello = formatCommand("hello", '(ctx) => variables.read(ctx.config).GREETING + " " + visits.add(ctx, "all")');

test("dev survives every kind of mistake, and reloads without losing state", { timeout: 300_000 }, async () => {
  const folder = new BotFolder({
    "edgewise.config.ts": formatConfig("notes", 'import { notes } from "./features/notes.ts";'),
  });
  const running = folder.spawn([...folder.command, "dev"], { PORT: "0" });
  let seen = 0;
  /** Saves the files, and returns what dev prints up to the end of its attempt. */
  async function save(files) {
    folder.writeAll(files);
    const ended = /Save a file|Reloaded|Press Ctrl-C/;
    await vi.waitUntil(() => ended.test(running.output().slice(seen)) || running.child.exitCode !== null, 90_000);
    const printed = running.output().slice(seen);
    seen += printed.length;
    return printed;
  }
  const saveFeature = (manifest, code = "") =>
    save({ "features/notes.ts": formatFeature("notes", `variables, ${manifest}`, variables + code) });

  expect(await save({})).toMatch(/Could not resolve "\.\/features\/notes\.ts"/);
  expect(await saveFeature(`commands: [${hello}]`)).toContain("GREETING");
  const [url] = (await save({ ".dev.vars": "GREETING=Hi\n" })).match(/http:\/\/127\.0\.0\.1:\d+/);
  async function run(name) {
    const { viewerId, channels } = await fetchSnapshot(url);
    const body = JSON.stringify({
      userId: viewerId,
      channelId: channels[0].id,
      action: { type: "command", name, values: {} },
    });
    await (await fetch(`${url}/api/actions`, { method: "POST", body })).text();
  }
  const listReplies = async () => (await fetchSnapshot(url)).messages.map(({ content }) => content);
  await run("hello");
  expect((await fetchSnapshot(url)).links.map(({ label }) => label)).not.toContain("Dashboard");

  expect(await saveFeature("commands: [")).toMatch(/doesn't compile.*still running/s);
  // Node allows this, and only workerd refuses it.
  expect(await saveFeature(`commands: [${hello}]`, "setTimeout(() => {}, 1);")).toMatch(/global scope.*still running/s);
  await run("hello");

  const count = formatCommand(
    "count",
    'async ({ db }) => "Notes: " + (await db.execute("select from notes")).rows.length',
  );
  const migrations = '[{ name: "0000_initial", sql: "create table notes (guild_id text)" }]';
  expect(await saveFeature(`commands: [${hello}, ${count}], migrations: ${migrations}`)).toMatch(
    /Applied migration notes\/0000_initial.*Reloaded/s,
  );
  await run("count");
  await run("hello");
  await expect.poll(listReplies).toEqual(["Hi 1", "Hi 2", "Notes: 0", "Hi 3"]);

  signalGroup(running.child, "SIGINT");
  expect((await running.finished).code).toBe(0);
  await expect.poll(() => signalGroup(running.child, 0)).toBe(false);
});
