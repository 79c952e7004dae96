import { basename } from "node:path";
import { OperatorError } from "../../operator-error.ts";
import { assertPublicKey, buildInviteLink, openApplication } from "../application.ts";
import { hasFeature } from "../bot.ts";
import { buildWorker, deployWorker } from "../cloudflare.ts";
import { findCloudflareProblems } from "../cloudflare-limits.ts";
import { announceDashboard } from "../dashboard.ts";
import type { DiscordApplication } from "../discord.ts";
import { configureInstallLink } from "../install-link.ts";
import { enableIntents } from "../intents.ts";
import { detail, done, step, warn } from "../output.ts";
import { assertValid, formatCommand, type Project, requireVariable } from "../project.ts";
import { checkRegions } from "../regions.ts";
import { DeployedWorker } from "../worker.ts";
import { getConfigPath, syncConfig } from "../wrangler-config.ts";
import { migrateDatabase } from "./migrate.ts";
import { syncCommands } from "./register.ts";

export interface DeployOptions {
  dryRun?: boolean;
  url?: string;
  /** False for --no-intents. */
  intents: boolean;
}

/** Every step is idempotent, so a deploy that stopped halfway can be finished by running it again. */
export async function deploy(project: Project, { dryRun, url, intents }: DeployOptions): Promise<void> {
  step("1/6 Check the configuration");
  const application = await validate(project);

  step("2/6 Migrate the database");
  await migrateDatabase(project, { dryRun });

  step("3/6 Deploy the Worker");
  const secrets = Object.keys(project.variables).sort().join(", ");
  const deployedAt = dryRun ? undefined : await deployWorker(project);
  done(`${dryRun ? "Would upload" : "Uploaded"} the Worker with these variables: ${secrets}`);

  step("4/6 Register the commands");
  await syncCommands(project, application, { dryRun });

  step("5/6 Configure the Discord application");
  if (dryRun) done(`Would set the interactions endpoint to ${url ?? "<Worker URL>"}/interactions`);
  else await connectEndpoint(project, application, url ?? deployedAt);
  if (!dryRun) announceDashboard(project, application, url ?? deployedAt);
  await configureInstallLink(project, application, { dryRun });
  if (intents) await enableIntents(application, { dryRun });

  step("6/6 Invite the bot");
  detail(buildInviteLink(project, application));
  const setup = hasFeature(project, "config") ? " run /setup in your server," : "";
  console.log(
    dryRun
      ? "\nThis was a dry run. Nothing was changed in Cloudflare, Discord or the database."
      : `\nDeployed! Invite the bot with the link above,${setup} then check everything with ` +
          `${formatCommand(project, "doctor")}.`,
  );
}

async function validate(project: Project): Promise<DiscordApplication> {
  assertValid(project);
  done("The variables are valid");
  const { hostname } = new URL(requireVariable(project, "DATABASE_URL"));
  if (!hostname.endsWith(".neon.tech") && !project.variables.NEON_FETCH_ENDPOINT) {
    warn(
      `${hostname} isn't a Neon host, and the Worker can only connect through Neon's HTTP protocol.`,
      "Use a Neon database, or set NEON_FETCH_ENDPOINT to a proxy that supports the protocol.",
    );
  }
  for (const { problem, fix } of findCloudflareProblems(project.variables)) warn(problem, fix);
  if (await syncConfig(project)) done(`Updated ${basename(getConfigPath(project))} for this release`);
  done(`The Worker builds successfully: ${await buildWorker(project)}`);
  const application = await openApplication(project);
  assertPublicKey(project, application);
  done(`The token and public key belong to ${application.details.name}`);
  checkRegions(project);
  return application;
}

async function connectEndpoint(project: Project, application: DiscordApplication, url?: string): Promise<void> {
  if (!url) {
    throw new OperatorError(
      "The Worker was deployed, but it has no workers.dev URL or custom domain.",
      `Specify its URL, for example with ${formatCommand(project, "deploy --url https://bot.example.com")}.`,
    );
  }
  await new DeployedWorker(project, url).waitUntilHealthy();
  const endpoint = `${url}/interactions`;
  if (application.details.interactions_endpoint_url === endpoint)
    return done(`The interactions endpoint is already set to ${endpoint}`);
  await application.setEndpoint(endpoint);
  done(`Set the interactions endpoint to ${endpoint}`);
}
