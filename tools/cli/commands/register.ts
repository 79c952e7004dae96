import { type APIApplicationCommand, ApplicationCommandType } from "discord-api-types/v10";
import { isServersOwnCommand, toServerRegistration } from "edgewise/commands";
import { buildRegistrations, type Registration } from "../../../src/framework/commands/registration.ts";
import { OperatorError } from "../../operator-error.ts";
import { openApplication } from "../application.ts";
import { isHomeCommand, listAvailableCommands } from "../bot.ts";
import { diffCommands } from "../command-diff.ts";
import type { DiscordApplication } from "../discord.ts";
import { detail, done, formatCount, warn } from "../output.ts";
import { formatCommand, type Project } from "../project.ts";

export interface RegisterOptions {
  guild?: string;
  clear?: boolean;
  dryRun?: boolean;
}

export async function register(project: Project, options: RegisterOptions): Promise<void> {
  await syncCommands(project, await openApplication(project), options);
}

/** The planned changes to one server's commands or, without `guild`, to the global commands. */
interface Plan {
  guild?: string;
  wanted: Registration[];
  changes: string[];
}

export async function planCommands(
  project: Project,
  application: DiscordApplication,
  { guild, clear }: RegisterOptions = {},
): Promise<Plan[]> {
  const { shared, home } = clear ? { shared: [], home: [] } : listAvailableCommands(project);
  const builtIn = buildRegistrations(project.bot.features);
  const homeId = project.variables.DISCORD_GUILD_ID;
  const plan = async (
    id: string | undefined,
    ours: Registration[],
    shouldKeep: (command: APIApplicationCommand) => boolean,
  ): Promise<Plan> => {
    const registered = await application.fetchCommands(id);
    const own = id ? registered.filter((command) => isServersOwnCommand(command, builtIn)) : [];
    const kept = registered.filter((command) => own.includes(command) || shouldKeep(command));
    const displaced = ours.filter(({ name }) => own.some((command) => command.name === name));
    for (const { name } of displaced) {
      warn(
        `Server ${id} has its own /${name}, so the built-in /${name} can't be registered there.`,
        `To use both, rename that rule's command and run ${formatCommand(project, "register")} again.`,
      );
    }
    const all = [...ours.filter((command) => !displaced.includes(command)), ...(kept as Registration[])];
    const wanted = id ? all.map(toServerRegistration) : all;
    return { guild: id, wanted, changes: diffCommands(registered, wanted) };
  };
  if (guild) return [await plan(guild, guild === homeId ? [...shared, ...home] : shared, () => false)];

  // Discord creates an Activity's launch command itself, and refuses an overwrite that drops it.
  const plans = [await plan(undefined, shared, ({ type }) => type === ApplicationCommandType.PrimaryEntryPoint)];
  try {
    // The home server's list also contains the custom commands that its rules created.
    if (homeId) plans.push(await plan(homeId, home, (command) => !isHomeCommand(project, command)));
  } catch (error) {
    // On the first deploy, the bot has not been invited yet.
    if (!(error instanceof OperatorError)) throw error;
    if (home.length > 0)
      warn(
        `Skipped the commands that are only for the home server. ${error.message}`,
        `${error.fix} Then run ${formatCommand(project, "register")}.`,
      );
  }
  return plans;
}

export async function syncCommands(
  project: Project,
  application: DiscordApplication,
  options: RegisterOptions,
): Promise<void> {
  for (const { guild, wanted, changes } of await planCommands(project, application, options)) {
    const where = guild ? `in server ${guild}` : "globally";
    if (changes.length === 0) {
      done(`Already up to date: ${formatCount(wanted.length, "command")} registered ${where}`);
      continue;
    }
    detail(changes.join("\n"));
    if (!options.dryRun) await application.register(wanted, guild);
    done(`${options.dryRun ? "Would make" : "Made"} ${formatCount(changes.length, "change")} ${where}`);
  }
}
