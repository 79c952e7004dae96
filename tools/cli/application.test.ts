import { ApplicationFlags, PermissionFlagsBits } from "discord-api-types/v10";
import { expect, onTestFinished, test, vi } from "vitest";
import { bot } from "../../src/bot.ts";
import { startDiscord } from "../sandbox/discord/index.ts";
import { openApplication } from "./application.ts";
import { checkInstallLink, configureInstallLink } from "./install-link.ts";
import { checkIntents, enableIntents } from "./intents.ts";

/** A Discord of the test's own. `run` returns what a step prints, given the application as it is by then. */
async function setUp() {
  const discord = await startDiscord();
  onTestFinished(() => discord.close());
  const variables = {
    DISCORD_APPLICATION_ID: discord.applicationId,
    DISCORD_PUBLIC_KEY: discord.publicKey,
    DISCORD_TOKEN: discord.token,
    DISCORD_API_BASE: discord.apiBase,
    DATABASE_URL: "postgresql://bot:pw@db.example/bot",
  };
  const project = { bot, file: ".dev.vars", variables };
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  async function run(step) {
    log.mockClear();
    await step(await openApplication(project));
    return log.mock.calls.join("\n");
  }
  const edits = () => discord.log.filter(({ method }) => method === "PATCH");
  return { discord, project, run, edits };
}

test("the Add App button gains the bot and its permissions, and keeps what the operator added", async () => {
  const { discord, project, run, edits } = await setUp();
  const { application } = discord;
  const userInstall = { oauth2_install_params: { scopes: ["applications.commands"], permissions: "0" } };
  application.integrationTypes[1] = userInstall;
  application.installParams.permissions = String(PermissionFlagsBits.ManageEvents);
  expect(await run((app) => checkInstallLink(project, app))).toContain("installs the commands without the bot");

  await run((app) => configureInstallLink(project, app, {}));
  const { scopes, permissions } = application.integrationTypes[0].oauth2_install_params;
  const expected = PermissionFlagsBits.ManageEvents | PermissionFlagsBits.BanMembers;
  expect([scopes, BigInt(permissions) & expected]).toEqual([["applications.commands", "bot"], expected]);
  expect(application.integrationTypes[1]).toEqual(userInstall);
  expect(await run((app) => checkInstallLink(project, app))).toContain("adds the bot with its permissions");
  expect(await run((app) => configureInstallLink(project, app, {}))).toContain("already adds the bot");
  expect(edits()).toHaveLength(1);
  expect(discord.violations).toEqual([]);
});

test.for([{ isPublic: false }, { customInstallUrl: "https://bot.example/add" }])(
  "the Add App button is left alone with %j",
  async (choice) => {
    const { discord, project, run, edits } = await setUp();
    Object.assign(discord.application, choice);
    expect(await run((app) => configureInstallLink(project, app, {}))).not.toContain("Fix");
    expect(edits()).toEqual([]);
  },
);

test("deploy turns on the intents of a small bot, and does not claim to if Discord keeps them off", async () => {
  const { discord, run } = await setUp();
  Object.assign(discord.application, { flags: ApplicationFlags.GatewayPresenceLimited, intentsLocked: true });
  expect(await run((app) => enableIntents(app, {}))).toContain("doesn't have Server Members Intent or Message");

  discord.application.intentsLocked = false;
  expect(await run((app) => enableIntents(app, {}))).toContain("Enabled Server Members Intent and Message");
  expect(discord.application.flags).toBe(
    ApplicationFlags.GatewayPresenceLimited |
      ApplicationFlags.GatewayGuildMembersLimited |
      ApplicationFlags.GatewayMessageContentLimited,
  );
});

test("members are added up across servers, and from 10,000 the intents need an application", async () => {
  const { discord, run, edits } = await setUp();
  expect(await run(checkIntents)).not.toContain("10,000");
  for (const guild of [discord.createGuild(), discord.createGuild()]) {
    vi.spyOn(guild, "members", "get").mockReturnValue(Array.from({ length: 6_000 }, () => guild.bot));
  }
  expect(await run(checkIntents)).toMatch(/about 12,0\d\d members.*apply within 90 days/);

  discord.application.flags = ApplicationFlags.GatewayGuildMembers | ApplicationFlags.GatewayMessageContent;
  expect(await run(checkIntents)).not.toContain("Fix");

  discord.application.flags = 0;
  expect(await run(checkIntents)).toContain("must apply for privileged intents");
  expect(await run((app) => enableIntents(app, {}))).toContain("must apply for privileged intents");
  expect(edits()).toEqual([]);
});

test("a ban of the operator's own IP address is named after one request", async () => {
  const { discord, project } = await setUp();
  discord.banIp();
  await expect(openApplication(project)).rejects.toThrow("banned the IP address");
  expect(discord.log).toHaveLength(1);
});
