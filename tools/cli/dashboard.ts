import { OperatorError } from "../operator-error.ts";
import { type DiscordApplication, PORTAL } from "./discord.ts";
import { done, warn } from "./output.ts";
import { formatCommand, type Project } from "./project.ts";

// Discord's API can neither read the client secret nor add a redirect URI, so the operator must do both by hand.

const NO_REDIRECT = "The dashboard's redirect URL isn't registered with Discord, so nobody can log in.";

export function howToSetClientSecret(project: Project, applicationId: string): string {
  const init = formatCommand(project, "init --client-secret <secret>");
  return `Reset the client secret at ${PORTAL}/${applicationId}/oauth2, run ${init}, then deploy.`;
}

/** For `doctor`. The dashboard is optional, so it is only a warning if it is off. */
export async function checkDashboard(project: Project, application: DiscordApplication, url?: string): Promise<void> {
  const secret = project.variables.DISCORD_CLIENT_SECRET;
  const setSecret = howToSetClientSecret(project, application.details.id);
  if (!secret) return warn("Dashboard: disabled, because DISCORD_CLIENT_SECRET isn't set.", setSecret);
  if (!(await application.acceptsClientSecret(secret))) {
    throw new OperatorError("Discord rejected DISCORD_CLIENT_SECRET.", setSecret);
  }
  if (url === undefined) return;
  const fix = findRedirectFix(application, url);
  if (fix) throw new OperatorError(NO_REDIRECT, fix);
  done(`Dashboard: ${url}/dashboard`);
}

/** For `deploy`, which is when the operator learns the Worker's URL. */
export function announceDashboard({ variables }: Project, application: DiscordApplication, url?: string): void {
  if (!variables.DISCORD_CLIENT_SECRET || url === undefined) return;
  const fix = findRedirectFix(application, url);
  if (fix) warn(NO_REDIRECT, fix);
  else done(`The dashboard is at ${url}/dashboard`);
}

function findRedirectFix({ details }: DiscordApplication, url: string): string | undefined {
  const redirect = `${url}/dashboard/callback`;
  if (details.redirect_uris?.includes(redirect)) return undefined;
  return `Add ${redirect} under Redirects at ${PORTAL}/${details.id}/oauth2.`;
}
