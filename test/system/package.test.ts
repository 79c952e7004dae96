import { readdirSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { packagePath } from "../../tools/package.ts";
import { expect, test } from "../harness.ts";
import { Folder, machineNode, signalGroup } from "../support/cli.ts";
import { fetchBannedNames, runAsAdmin } from "../support/playground-api.ts";

test("the tarball works in an empty folder", { timeout: 400_000 }, async ({ sandbox, databaseUrl }) => {
  const inherited = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
  const PATH = [dirname(machineNode), ...inherited].join(delimiter);
  const folder = new Folder({ PATH, DISCORD_API_BASE: sandbox.discord.apiBase });
  // npm needs this machine's settings to reach its registry.
  const npm = (...args: string[]) => folder.spawn(["npm", ...args], { ...process.env, PATH }).finished;

  expect(await npm("pack", packagePath(), "--silent")).toMatchObject({ code: 0 });
  const [tarball] = readdirSync(folder.path);
  const install = await npm("install", `./${tarball}`, "--prefix", ".", "--prefer-offline", "--no-audit", "--no-fund");
  expect(install).toMatchObject({ code: 0 });
  folder.command = ["npx", "--offline", "edgewise"];

  const dev = await folder.dev();
  expect(await (await fetch(`${dev.url}/main.js`)).text()).toContain("Acting as");
  await runAsAdmin(dev.url, "ban", "member");
  await expect.poll(() => fetchBannedNames(dev.url)).toEqual(["member"]);
  await expect.poll(dev.output).toMatch(/companion/i);
  dev.child.kill("SIGTERM");
  await expect.poll(() => signalGroup(dev.child, 0)).toBe(false);
  expect(dev.output()).not.toMatch(/error/i);

  const init = await folder.edgewise("init", "--token", sandbox.discord.token, "--database-url", databaseUrl);
  expect(init).toMatchObject({ code: 0 });
  expect(folder.read("wrangler.jsonc")).toContain('"main": "node_modules/edgewise/src/index.ts"');
  expect(await folder.edgewise("deploy", "--dry-run")).toEqual({ code: 0, output: expect.stringContaining("6/6") });

  const offline = { WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };
  const plain = folder.spawn("npx --offline wrangler deploy --dry-run --secrets-file .dev.vars".split(" "), offline);
  expect(await plain.finished).toEqual({ code: 0, output: expect.stringContaining("env.GUILD") });
});
