import { buildInviteUrl } from "edgewise/commands";
import { coreVariables, isAllowedGuild, parseConfig } from "../../src/platform/config.ts";
import { OperatorError } from "../operator-error.ts";
import { listAvailableFeatures } from "./bot.ts";
import { DiscordApplication } from "./discord.ts";
import { assertValid, findProblems, formatCommand, type Project } from "./project.ts";

/** Fetches the bot's Discord application, and checks that the token matches `DISCORD_APPLICATION_ID`. */
export async function openApplication(project: Project): Promise<DiscordApplication> {
  assertValid(project, ["DISCORD_TOKEN", "DISCORD_API_BASE"]);
  const application = await DiscordApplication.open(project.variables);
  const { id, name } = application.details;
  const expected = project.variables.DISCORD_APPLICATION_ID;
  if (expected && expected !== id) {
    throw new OperatorError(
      `DISCORD_TOKEN belongs to ${name} (${id}), but DISCORD_APPLICATION_ID is set to a different application.`,
      `Put the correct token in ${project.file}, then run ${formatCommand(project, "init")}.`,
    );
  }
  return application;
}

export function assertPublicKey(project: Project, { details }: DiscordApplication): void {
  if (project.variables.DISCORD_PUBLIC_KEY?.toLowerCase() === details.verify_key) return;
  throw new OperatorError(
    `DISCORD_PUBLIC_KEY doesn't match the public key of ${details.name}, so the Worker would reject every interaction.`,
    `Run ${formatCommand(project, "init")} to fetch the correct key, then run ${formatCommand(project, "deploy")}.`,
  );
}

export function buildInviteLink(project: Project, { details }: DiscordApplication): string {
  return buildInviteUrl(details.id, listAvailableFeatures(project));
}

/** Explains why the bot does not work in this server. Returns `undefined` if it does, or if Discord is unreachable. */
export async function describeAbsence(
  project: Project,
  guildId: string,
): Promise<{ problem: string; fix: string } | undefined> {
  const isValid = findProblems(project, Object.keys(coreVariables)).length === 0;
  if (isValid && !isAllowedGuild(parseConfig(project.variables), guildId)) {
    return {
      problem: `Server ${guildId} isn't listed in ALLOWED_GUILD_IDS.`,
      fix: "Check the ID, or add it to the list and deploy.",
    };
  }
  try {
    if (await (await openApplication(project)).isInServer(guildId)) return undefined;
    return { problem: `The bot isn't in server ${guildId}.`, fix: "Check the ID, or invite the bot to that server." };
  } catch (error) {
    if (error instanceof OperatorError) return undefined;
    throw error;
  }
}
