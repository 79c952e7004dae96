import { type APIApplicationInstallParams, ApplicationIntegrationType, OAuth2Scopes } from "discord-api-types/v10";
import { getRequiredPermissions } from "../../src/framework/commands/registration.ts";
import {
  findMissingPermissions,
  type Permission,
  permissionLabel,
  toPermissionBits,
} from "../../src/framework/guards/permissions.ts";
import { OperatorError } from "../operator-error.ts";
import { listAvailableFeatures } from "./bot.ts";
import { type DiscordApplication, PORTAL } from "./discord.ts";
import { done, warn } from "./output.ts";
import { formatCommand, type Project } from "./project.ts";

// The Add App button on the bot's profile uses the application's Default Install Settings. In a new application they
// add the commands to a server, but not the bot itself.

const { GuildInstall } = ApplicationIntegrationType;

/** Returns why the Default Install Settings do not apply to this application, or `undefined` if they do. */
function findExemption({ details }: DiscordApplication): string | undefined {
  if (!details.bot_public) return "not available, because the bot is private";
  return details.custom_install_url ? "opens your custom URL" : undefined;
}

function inspectInstallSettings(
  project: Project,
  { details }: DiscordApplication,
): { addsBot: boolean; granted: bigint; missing: Permission[] } {
  const params = details.integration_types_config?.[GuildInstall]?.oauth2_install_params ?? details.install_params;
  const granted = BigInt(params?.permissions ?? 0);
  const missing = findMissingPermissions(granted, getRequiredPermissions(listAvailableFeatures(project)));
  return { addsBot: params?.scopes.includes(OAuth2Scopes.Bot) ?? false, granted, missing };
}

/**
 * For `deploy`. It keeps any permissions that the operator added. A failure only warns, as the invite link still works.
 */
export async function configureInstallLink(
  project: Project,
  application: DiscordApplication,
  { dryRun }: { dryRun?: boolean },
): Promise<void> {
  const exemption = findExemption(application);
  if (exemption) return done(`Add App button: ${exemption}`);
  const { addsBot, granted, missing } = inspectInstallSettings(project, application);
  if (addsBot && missing.length === 0) return done("The Add App button already adds the bot with its permissions");

  const params: APIApplicationInstallParams = {
    scopes: [OAuth2Scopes.ApplicationsCommands, OAuth2Scopes.Bot],
    permissions: String(granted | toPermissionBits(missing)),
  };
  const { id, integration_types_config: config } = application.details;
  const changes = {
    install_params: params,
    integration_types_config: { ...config, [GuildInstall]: { oauth2_install_params: params } },
  };
  try {
    if (!dryRun) await application.edit("configure the Add App button", changes);
    done(`${dryRun ? "Would set" : "Set"} the Add App button to add the bot with its permissions`);
  } catch (error) {
    if (!(error instanceof OperatorError)) throw error;
    warn(error.message, `Add the bot scope and its permissions under Guild Install at ${PORTAL}/${id}/installation.`);
  }
}

/** For `doctor`. */
export function checkInstallLink(project: Project, application: DiscordApplication): void {
  const exemption = findExemption(application);
  const { addsBot, missing } = inspectInstallSettings(project, application);
  if (exemption || (addsBot && missing.length === 0)) {
    done(`Add App button: ${exemption ?? "adds the bot with its permissions"}`);
    return;
  }
  const problem = addsBot
    ? `it doesn't request ${missing.map(permissionLabel).join(", ")}`
    : "it installs the commands without the bot, so most of them would fail";
  warn(`Add App button: ${problem}.`, `Run ${formatCommand(project, "deploy")} to configure it.`);
}
