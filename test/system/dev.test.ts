import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "../harness.ts";
import { Folder, machineNode, signalGroup } from "../support/cli.ts";
import { fetchBannedNames, fetchSnapshot, runAsAdmin } from "../support/playground-api.ts";

const shownIn = async (url) => JSON.stringify((await fetchSnapshot(url)).messages);

test("dev keeps its data between runs, refuses a second copy, and leaves nothing running", async () => {
  const folder = new Folder();
  folder.command[0] = machineNode;
  // The sandbox would be misconfigured if it read this.
  folder.write(".dev.vars", "DISCORD_GUILD_ID=unread\n");
  const first = await folder.dev();
  await expect.poll(first.output).toContain("Timers planned");

  const sameData = await folder.edgewise("dev", "--port", "0");
  expect(sameData).toEqual({ code: 1, output: expect.stringContaining("already running with the data") });
  const samePort = await folder.edgewise("dev", "--env", "other", "--port", new URL(first.url).port);
  expect(samePort).toEqual({ code: 1, output: expect.stringMatching(/Port \d+ is already in use/) });

  await runAsAdmin(first.url, "ban", "member", { duration: "1d", reason: "From the first run" });
  await runAsAdmin(first.url, "ban", "mod", { duration: "5s", reason: "Ends between runs" });
  await expect.poll(() => shownIn(first.url)).toMatch(/From the first run.*Ends between runs/);
  expect(await fetchBannedNames(first.url)).toContain("member");
  signalGroup(first.child, "SIGINT");
  expect((await first.finished).code).toBe(0);
  await expect.poll(() => signalGroup(first.child, 0)).toBe(false);
  expect(existsSync(join(folder.path, ".edgewise/sandbox/lock"))).toBe(false);

  const second = await folder.dev();
  await expect.poll(() => fetchBannedNames(second.url)).toEqual(["member"]);
  signalGroup(second.child, "SIGKILL");
  await expect.poll(() => signalGroup(second.child, 0)).toBe(false);

  const third = await folder.dev();
  await runAsAdmin(third.url, "cases", "member");
  await expect.poll(() => shownIn(third.url)).toContain("From the first run");
  third.child.kill("SIGHUP");
  await expect.poll(() => signalGroup(third.child, 0)).toBe(false);
});

test("dev --live runs the Worker on the variables in .dev.vars", async ({ startSandbox, databaseUrl }) => {
  const { variables, discord, guild } = await startSandbox({ databaseUrl });
  const live = await new Folder().setVariables(variables, ".dev.vars.mine").dev("--live", "--env", "mine");
  discord.interactionsUrl = `${live.url}/interactions`;
  await guild.mod.run("ban", { user: guild.member, duration: "1d" });
  expect(guild.member.banned).toBe(true);
  live.child.kill("SIGTERM");
  expect((await live.finished).code).toBe(0);
  await expect.poll(() => signalGroup(live.child, 0)).toBe(false);
});
