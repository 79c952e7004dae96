import { mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { awaitAll } from "edgewise/time";
import { inspectBot } from "../config/inspect.ts";
import type { BotSummary, SummaryOptions } from "../config/summary.ts";
import { getErrorMessage, OperatorError } from "../operator-error.ts";
import type { Discord, Guild } from "./discord/index.ts";
import { type Bundle, bundleWorker } from "./worker/bundle.ts";
import type { Overrides, RunningWorker } from "./worker/index.ts";

/** Replaces the code of a running Worker. */
export class Reloader {
  readonly #worker: RunningWorker;
  readonly #scratch: string;
  #directory: string | undefined;

  /** Each build goes into a new folder under `scratch`. */
  constructor(worker: RunningWorker, scratch: string) {
    this.#worker = worker;
    this.#scratch = scratch;
  }

  /**
   * Checks and builds the bot as it is now, calls `prepare`, and restarts the Worker with the variables that it returns.
   * If any step fails, the previous code keeps running.
   */
  async reload(
    configFile: string | undefined,
    options: SummaryOptions,
    prepare: (bot: BotSummary) => Promise<Overrides>,
  ): Promise<BotSummary> {
    let obsolete: string | undefined = await mkdtemp(join(this.#scratch, "reload-"));
    try {
      const steps: [Promise<BotSummary>, Promise<Bundle>] = [
        inspectBot(configFile, options),
        bundleWorker(obsolete, undefined, configFile),
      ];
      await awaitAll(steps);
      const [bot, bundle] = await Promise.all(steps);
      assertValidVariables(bot);
      await this.#worker.replace(bundle, await prepare(bot));
      [obsolete, this.#directory] = [this.#directory, obsolete];
      return bot;
    } finally {
      if (obsolete) await rm(obsolete, { recursive: true, force: true });
    }
  }
}

export function assertValidVariables({ variableProblems }: BotSummary): void {
  if (variableProblems.length === 0) return;
  throw new OperatorError(`${variableProblems.join("; ")}.`, "Set a valid value in your .dev.vars file.");
}

/** Registers the bot's commands. The home server keeps those that the bot registered there itself, such as a rule's. */
export function registerCommands(
  { discord, guild }: { discord: Discord; guild: Guild },
  { shared, home }: BotSummary["commands"],
  previous?: BotSummary["commands"],
): void {
  const replaced = [...home, ...(previous?.home ?? [])].map(({ name }) => name);
  const kept = discord.application.commands.get(guild.id)?.filter(({ name }) => !replaced.includes(name)) ?? [];
  overwriteCommands(discord, shared);
  overwriteCommands(discord, [...home, ...kept], guild);
}

function overwriteCommands(discord: Discord, commands: readonly { name: string }[], guild?: Guild): void {
  try {
    discord.registerCommands(commands, guild);
  } catch (error) {
    // Discord identifies a command by its position in the list.
    const reason = getErrorMessage(error).replace(/; (\d+)\.?/g, (_, index) => `\n  /${commands[index]?.name} `);
    throw new OperatorError(`Discord would refuse these commands: ${reason}`, "Correct their declarations.");
  }
}
