import { basename } from "node:path";
import { OperatorError } from "../../operator-error.ts";
import { assertPublicKey, buildInviteLink, openApplication } from "../application.ts";
import { hasFeature } from "../bot.ts";
import { checkDashboard } from "../dashboard.ts";
import { assertMigrated } from "../database.ts";
import type { DiscordApplication } from "../discord.ts";
import { checkInstallLink } from "../install-link.ts";
import { checkIntents } from "../intents.ts";
import { done, fail, formatCount, toTerminalText, warn } from "../output.ts";
import { assertValid, formatCommand, type Project } from "../project.ts";
import { checkRegions } from "../regions.ts";
import { DeployedWorker, getWorkerUrl, type Health } from "../worker.ts";
import { planCommands } from "./register.ts";

/** Runs every check that it can, and lists those that it had to skip because of an earlier failure. */
export async function doctor(project: Project, options: { url?: string }): Promise<void> {
  const { configFile, bot } = project;
  if (configFile) done(`Features: ${bot.features.length} listed in ${basename(configFile)}`);
  await check("Variables", () => assertValid(project), "valid");
  checkRegions(project);
  await check("Migrations", () => assertMigrated(project), "all applied");
  const application = await check("Token", () => openApplication(project), "accepted by Discord");
  if (!application)
    return warn(
      "Skipped the checks that need a valid token: public key, commands, endpoint, dashboard, intents, servers " +
        "and companion.",
    );
  await check("Public key", () => assertPublicKey(project, application), `matches ${application.details.name}`);
  await check("Commands", () => assertRegistered(project, application), "up to date");

  const url = options.url ?? getWorkerUrl(application);
  await check("Endpoint", () => assertEndpoint(project, application, url), `${url}/interactions`);
  if (hasFeature(project, "dashboard")) await check("Dashboard", () => checkDashboard(project, application, url));
  const worker = url === undefined ? undefined : new DeployedWorker(project, url);
  const health = worker && (await check("Worker", () => worker.health(), "healthy"));
  await check("Add App button", () => checkInstallLink(project, application));
  await check("Intents", () => checkIntents(application, health?.refusedIntents));
  if (!worker || !health) return warn("Skipped the checks that need the Worker: role order, channels and companion.");
  const reachesDiscord = await check(
    "Discord",
    () => assertNotBlocked(project, worker),
    "accepts the Worker's requests",
  );
  if (reachesDiscord) await check("Servers", () => checkServers(project, application, worker));
  else warn("Skipped the checks that need access to Discord: role order and channels.");
  checkCompanion(project, health);
}

async function check<T>(name: string, run: () => T | Promise<T>, success?: string): Promise<T | undefined> {
  try {
    const result = await run();
    if (success) done(`${name}: ${success}`);
    return result;
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    fail({ message: `${name}: ${error.message}`, fix: error.fix });
    return undefined;
  }
}

async function assertRegistered(project: Project, application: DiscordApplication): Promise<void> {
  const changes = (await planCommands(project, application)).flatMap((plan) => plan.changes);
  if (changes.length === 0) return;
  throw new OperatorError(
    `The commands registered with Discord are out of date (${formatCount(changes.length, "change")} pending).`,
    `Run ${formatCommand(project, "register")}.`,
  );
}

function assertEndpoint(project: Project, { details }: DiscordApplication, url: string | undefined): void {
  const endpoint = details.interactions_endpoint_url;
  if (endpoint === `${url}/interactions`) return;
  throw new OperatorError(
    endpoint
      ? `Discord sends interactions to ${endpoint}.`
      : "The application has no interactions endpoint, so Discord can't send commands to the bot.",
    `Run ${formatCommand(project, "deploy")} to point it at the Worker's /interactions route.`,
  );
}

async function assertNotBlocked(project: Project, worker: DeployedWorker): Promise<true> {
  const block = await worker.fetchDiscordBlock();
  if (!block) return true;
  if (block.reason === "invalid-token") {
    throw new OperatorError(
      "Discord rejected the token that the Worker was deployed with.",
      `Run ${formatCommand(project, "deploy")} to upload the current token, and update the companion's ` +
        "DISCORD_TOKEN too.",
    );
  }
  throw new OperatorError(
    `Discord has temporarily banned the Worker's IP address. The Worker will try again at ${block.until}.`,
    "Workers share IP addresses, so another Cloudflare customer may have caused this. The bot will recover when " +
      "the ban ends. If it keeps happening, set DISCORD_API_BASE to a proxy with its own IP address (see " +
      "docs/operators/troubleshooting.md).",
  );
}

async function checkServers(project: Project, application: DiscordApplication, worker: DeployedWorker): Promise<void> {
  const servers = await worker.checkServers();
  if (servers.length === 0) {
    warn("Servers: the bot isn't in any servers yet.", `Invite it: ${buildInviteLink(project, application)}`);
  }
  for (const { id, name, problems } of servers.filter((server) => server.problems.length > 0)) {
    const [title, ...fixes] = [name, ...problems].map(toTerminalText);
    fail({
      message: `Server ${title} (${id}) has ${formatCount(problems.length, "problem")}.`,
      fix: fixes.join("\n     "),
    });
  }
  for (const { id, name, tips } of servers.filter((server) => server.tips.length > 0)) {
    const [title, ...advice] = [name, ...tips].map(toTerminalText);
    warn(`Server ${title} (${id}) hasn't granted some optional permissions.`, advice.join("\n     "));
  }
  const healthy = servers.filter(({ problems }) => problems.length === 0).length;
  if (healthy > 0)
    done(`Servers: role order, permissions and channels are correct in ${formatCount(healthy, "server")}`);
}

/** The companion is optional, so it is only a warning if there is none. */
function checkCompanion(project: Project, { companion = "offline" }: Health): void {
  const problem = `Companion: ${companion}. Slash commands work without it, but chat events and voice don't.`;
  if (companion === "online") done("Companion: online");
  else if (!project.bot.features.some(({ events }) => events))
    done(`Companion: ${companion}, which is fine because none of the bot's features handle events`);
  else if (companion === "offline") warn(problem, `Start it with ${formatCommand(project, "companion")}.`);
  else
    warn(
      problem,
      `Run ${formatCommand(project, "init")} to generate COMPANION_SECRET, deploy, and then start the companion.`,
    );
}
