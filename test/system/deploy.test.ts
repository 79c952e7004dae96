import { statSync } from "node:fs";
import { join } from "node:path";
import { isAvailable } from "edgewise/settings";
import { bot } from "../../src/bot.ts";
import { features } from "../../src/features/index.ts";
import { getRequiredPermissions } from "../../src/framework/commands/registration.ts";
import { toPermissionBits } from "../../src/framework/guards/permissions.ts";
import { parseConfig } from "../../src/platform/config.ts";
import { readOperatorConfig } from "../../tools/cli/wrangler-config.ts";
import { withDatabase } from "../../tools/database/connection.ts";
import { fetchAppliedMigrations, fetchOwner } from "../../tools/database/migrate.ts";
import { startDiscord } from "../../tools/sandbox/discord/index.ts";
import { packageConfig } from "../../tools/wrangler.ts";
import { expect, test } from "../harness.ts";
import { Folder } from "../support/cli.ts";
import { startCloudflare } from "../support/cloudflare.ts";

const succeeded = (text: string) => ({ code: 0, output: expect.stringContaining(text) });
const failed = (text: string) => ({ code: 1, output: expect.stringContaining(text) });

// The real wrangler uploads to a mock of Cloudflare's API, and the sandbox's Worker plays the deployed one.
test("from an empty folder to a deployed bot, and again", async ({ startSandbox, databaseUrl }) => {
  const sandbox = await startSandbox({ commands: [] });
  const { discord } = sandbox;
  discord.interactionsUrl = undefined;
  discord.application.flags = 0;
  await using cloudflare = await startCloudflare();
  const folder = new Folder({ ...cloudflare.env, DISCORD_API_BASE: discord.apiBase });
  const writes = () => discord.log.filter(({ kind, method }) => kind === "rest" && method !== "GET");

  const init = await folder.edgewise(
    "init",
    "--token",
    ` ${discord.token} `,
    "--database-url",
    `psql '${databaseUrl}'`,
    "--client-secret",
    discord.application.oauth.clientSecret,
  );
  expect(init).toEqual(succeeded("Connected to the database"));
  const variables = folder.variables();
  expect(variables).toMatchObject({
    DISCORD_APPLICATION_ID: discord.applicationId,
    DISCORD_PUBLIC_KEY: discord.publicKey,
    DISCORD_TOKEN: discord.token,
    DATABASE_URL: databaseUrl,
    DISCORD_CLIENT_SECRET: discord.application.oauth.clientSecret,
    OPERATOR_TOKEN: expect.stringMatching(/^\w{64}$/),
    COMPANION_SECRET: expect.stringMatching(/^\w{64}$/),
    MCP_AUTH_TOKEN: expect.stringMatching(/^\w{64}$/),
    EMAIL_HASH_SECRET: expect.stringMatching(/^\w{64}$/),
  });
  expect(statSync(join(folder.path, ".dev.vars")).mode & 0o777).toBe(0o600);
  await folder.spawn(["git", "init"]).finished;
  expect(await folder.spawn(["git", "check-ignore", ".dev.vars"]).finished).toEqual(succeeded(".dev.vars"));

  const dryRun = await folder.edgewise("deploy", "--dry-run");
  expect(dryRun).toEqual(succeeded("Would apply"));
  expect(await withDatabase(databaseUrl, fetchAppliedMigrations)).toEqual([]);
  expect([...cloudflare.scripts, ...writes()]).toEqual([]);

  const deploy = await folder.edgewise("deploy", "--url", sandbox.url);
  const available = features.filter((feature) => isAvailable(feature, parseConfig(variables, bot.variables)));
  expect(deploy).toEqual(succeeded(`&permissions=${toPermissionBits(getRequiredPermissions(available))}\n`));
  expect(deploy.output).toContain(`The dashboard is at ${sandbox.url}/dashboard`);
  expect(discord.application.integrationTypes[0].oauth2_install_params).toEqual({
    scopes: ["applications.commands", "bot"],
    permissions: String(toPermissionBits(getRequiredPermissions(available))),
  });
  expect([discord.application.hasMembersIntent, discord.application.hasContentIntent]).toEqual([true, true]);
  expect(await withDatabase(databaseUrl, fetchOwner)).toBe(discord.applicationId);
  const uploaded = cloudflare.scripts.get("edgewise");
  const secrets = uploaded.bindings.filter(({ type }) => type === "secret_text").map(({ name, text }) => [name, text]);
  expect(Object.fromEntries(secrets)).toEqual(variables);
  expect(uploaded.crons).toEqual(sandbox.crons.map((cron) => ({ cron })));
  expect((await sandbox.guild.member.run("ping")).text).toMatch(/pong/i);

  const before = writes().length;
  expect(await folder.edgewise("init")).toEqual(succeeded("Saved"));
  expect(folder.variables()).toEqual(variables);
  expect(await folder.edgewise("deploy", "--url", sandbox.url)).toEqual(succeeded("is up to date"));
  expect(writes()).toHaveLength(before);

  for (const secret of [discord.token, new URL(databaseUrl).password, variables.OPERATOR_TOKEN]) {
    expect(init.output + dryRun.output + deploy.output).not.toContain(secret);
  }
});

test("a failed upload stops the deploy before Discord is touched", async ({ sandbox, databaseUrl }) => {
  await using cloudflare = await startCloudflare();
  const folder = new Folder({ ...cloudflare.env, CLOUDFLARE_ACCOUNT_ID: "unknown" });
  folder.setVariables({ ...sandbox.variables, DATABASE_URL: databaseUrl });
  const outcome = await folder.edgewise("deploy", "--url", sandbox.url);
  expect(outcome).toEqual(failed("Wrangler didn't deploy the Worker"));
  expect(outcome.output).not.toContain("4/6");
});

test("--env is a second bot, whose configuration follows upgrades", async ({ sandbox, databaseUrl }) => {
  const second = await startDiscord();
  await using stack = new AsyncDisposableStack();
  stack.defer(() => second.close());
  const folder = new Folder({ DISCORD_API_BASE: second.apiBase }).setVariables(sandbox.variables);
  const staging = (...args: string[]) => folder.edgewise(...args, "--env", "staging");

  await staging("init", "--token", second.token, "--database-url", sandbox.variables.DATABASE_URL);
  expect(await staging("migrate")).toEqual(failed("Each bot needs its own database"));
  await staging("init", "--database-url", databaseUrl);
  expect(await staging("migrate")).toEqual(succeeded("Applied"));
  expect(await withDatabase(databaseUrl, fetchOwner)).toBe(second.applicationId);
  expect(folder.variables()).toEqual(sandbox.variables);
  expect(folder.variables(".dev.vars.staging").OPERATOR_TOKEN).not.toBe(sandbox.variables.OPERATOR_TOKEN);

  // As a release with one object fewer would have left it, after the operator's own edits.
  const path = join(folder.path, "wrangler.staging.jsonc");
  const config = await readOperatorConfig(path);
  const own = { triggers: { crons: ["*/30 * * * *"] }, workers_dev: true };
  const older = {
    ...config,
    ...own,
    durable_objects: { bindings: config.durable_objects.bindings.slice(1) },
    migrations: [],
  };
  const [marker] = folder.read("wrangler.staging.jsonc").split("\n");
  folder.write("wrangler.staging.jsonc", `${marker}\n// My note\n${JSON.stringify(older, null, 2)}`);

  expect(await staging("deploy", "--dry-run")).toEqual(succeeded("Updated wrangler.staging.jsonc for this release"));
  const { durable_objects, migrations } = await packageConfig();
  expect(await readOperatorConfig(path)).toMatchObject({
    name: "edgewise-staging",
    ...own,
    durable_objects,
    migrations,
  });
  expect(folder.read("wrangler.staging.jsonc")).toContain("// My note");
  expect((await staging("init")).output).not.toContain("Wrote");
});

test("another Worker's configuration is never overwritten", async ({ sandbox }) => {
  const folder = new Folder().setVariables(sandbox.variables);
  folder.write("wrangler.jsonc", '{ "name": "blog" }');
  expect(await folder.edgewise("init")).toEqual(failed("may belong to another Worker"));
  expect(folder.read("wrangler.jsonc")).toBe('{ "name": "blog" }');
});
