import {
  type APIApplicationCommand,
  ApplicationCommandType,
  RESTJSONErrorCodes as Code,
  type RESTPutAPIApplicationGuildCommandsJSONBody,
} from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import { isOffered } from "../feature.ts";
import type { Bot } from "../services/bot.ts";
import { sortOptions } from "./registration.ts";
import { buildRoutes, type Route } from "./route.ts";

// Custom commands, which a feature builds from one server's data instead of listing them in its manifest.

/** Whether a feature's manifest lists a top-level command with this name. */
export function isBuiltInCommand({ features }: Pick<Bot, "features">, name: string): boolean {
  return features.some(({ commands }) => commands?.some((command) => command.name === name));
}

/**
 * Whether a registered command is a custom one. Built-in commands have localizations in every release, and these do
 * not.
 */
export function looksLikeServerCommand({ type, description_localizations }: APIApplicationCommand): boolean {
  return type === ApplicationCommandType.ChatInput && Object.keys(description_localizations ?? {}).length === 0;
}

/** Finds one of this server's custom commands. They go through the same guards and hooks as any other command. */
export async function findServerCommand(ctx: GuildContext, name: string): Promise<Route | undefined> {
  return (await buildServerRoutes(ctx)).find((route) => route.name === name);
}

/** Syncs this server's custom commands to Discord, and writes only if something changed. Call it from a job. */
export function registerServerCommands(ctx: GuildContext): Promise<void> {
  const { bot, discord, guildId, config } = ctx;
  const application = config.DISCORD_APPLICATION_ID;
  return ctx.lock("server-commands", async () => {
    const listing = discord.applicationCommands.getGuildCommands(application, guildId, { with_localizations: true });
    const registered = await ignoreDiscordErrors(listing, Code.MissingAccess, Code.UnknownGuild);
    if (!registered) return;
    const wanted = (await buildServerRoutes(ctx)).map(({ command }) => ({
      name: command.name,
      description: command.description,
      options: sortOptions(command),
    }));
    const builtIn = registered.filter((command) => matchesBuiltInCommand(bot, command));
    if (buildFingerprint(registered) === buildFingerprint([...builtIn, ...wanted])) return;
    await discord.applicationCommands.bulkOverwriteGuildCommands(application, guildId, [
      ...builtIn.map(toRegistration),
      ...wanted,
    ]);
  });
}

/** A built-in command always wins a name clash, even if the custom command is older. */
export async function buildServerRoutes(ctx: GuildContext): Promise<Route[]> {
  const routes = ctx.bot.features
    .filter((feature) => feature.serverCommands && isOffered(feature, ctx))
    .map(async (feature) => buildRoutes({ ...feature, commands: await feature.serverCommands?.(ctx) }));
  return (await Promise.all(routes)).flat().filter(({ name }) => !isBuiltInCommand(ctx.bot, name));
}

/** The operator may have registered the built-in commands in this server instead of globally, and those must stay. */
function matchesBuiltInCommand({ features }: Bot, { type, name, description }: APIApplicationCommand): boolean {
  const builtIn = features.flatMap(({ commands }) => commands ?? []).find((command) => command.name === name);
  return builtIn !== undefined && (type !== ApplicationCommandType.ChatInput || builtIn.description === description);
}

function toRegistration(command: APIApplicationCommand): RESTPutAPIApplicationGuildCommandsJSONBody[number] {
  const { name, name_localizations, default_member_permissions, nsfw, type } = command;
  const shared = { name, name_localizations, default_member_permissions, nsfw };
  if (type === ApplicationCommandType.User || type === ApplicationCommandType.Message) return { ...shared, type };
  const { description, description_localizations, options } = command;
  return { ...shared, description, description_localizations, options };
}

function buildFingerprint(
  commands: readonly Pick<APIApplicationCommand, "name" | "description" | "options">[],
): string {
  const signatures = commands.map(({ name, description, options = [] }) =>
    JSON.stringify([name, description, options.map((option) => [option.name, option.type, option.description])]),
  );
  return signatures.toSorted().join();
}
