import {
  type APIApplicationCommand,
  ApplicationCommandType,
  RESTJSONErrorCodes as Code,
  type RESTPutAPIApplicationGuildCommandsJSONBody,
} from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import { type CallerContext, type GuildContext, isInServer } from "../context.ts";
import { isOffered } from "../feature.ts";
import type { Bot } from "../services/bot.ts";
import { localValue } from "../storage/local.ts";
import { type Registration, sortOptions } from "./registration.ts";
import { buildRoutes, type Route } from "./route.ts";
import {
  buildStaffCommand,
  findBuiltInRoute,
  type ServerRegistration,
  staffCommandNames,
  withStaffGuard,
} from "./staff-command.ts";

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

/**
 * For `edgewise register`: whether a command that is registered in a server belongs to that server, and so must be kept.
 * It may have the name of one of these built-in commands, if the server had the name first.
 */
export function isServersOwnCommand(command: APIApplicationCommand, builtIn: readonly Registration[]): boolean {
  if (!looksLikeServerCommand(command)) return false;
  const namesake = builtIn.find(({ name }) => name === command.name);
  if (!namesake || !("description" in namesake)) return true;
  // An untranslated built-in command looks like a custom one. If it replaces one by mistake, cron puts that back.
  return Boolean(namesake.description_localizations) && namesake.description !== command.description;
}

/** The custom commands that Discord was last known to have. */
const registeredNames = localValue<string[]>("server-commands.names");

/**
 * Finds the command that an interaction invokes. Discord allows a global and a server command to share a name, and
 * `isRegisteredInServer` tells them apart.
 */
export async function findInvokedRoute(
  ctx: CallerContext,
  name: string,
  isRegisteredInServer: boolean,
): Promise<Route | undefined> {
  const builtIn = findBuiltInRoute(ctx.bot, name);
  if (builtIn && builtIn.name !== name) return withStaffGuard(builtIn);
  if (!isInServer(ctx) || (builtIn && !isRegisteredInServer)) return builtIn;
  const custom = await findServerCommand(ctx, name);
  // A custom command stays in Discord for a moment after it is deleted, and must not run its built-in namesake then.
  return custom ?? (registeredNames.get(ctx)?.includes(name) ? undefined : builtIn);
}

/** Finds one of this server's custom commands. They go through the same guards and hooks as any other command. */
export async function findServerCommand(ctx: GuildContext, name: string): Promise<Route | undefined> {
  return (await buildServerRoutes(ctx)).find((route) => route.name === name);
}

/** Finds the custom command that a prefix command means, if the server had that name before a built-in command did. */
export async function findNamesakeCall(
  ctx: GuildContext,
  line: string,
): Promise<{ route: Route; text: string } | undefined> {
  const [, word = "", text = ""] = /^\s*(\S*)\s*(.*)$/s.exec(line) ?? [];
  const name = word.toLowerCase();
  const route = isBuiltInCommand(ctx.bot, name) ? await findServerCommand(ctx, name) : undefined;
  return route && ctx.settings.isOn(route.feature) ? { route, text } : undefined;
}

/** The name of the command under which this server's staff roles find the commands that they were granted. */
export async function getStaffCommandName(ctx: GuildContext): Promise<string | undefined> {
  const custom = await buildServerRoutes(ctx);
  return staffCommandNames.find((name) => !isBuiltInCommand(ctx.bot, name) && !custom.some((one) => one.name === name));
}

/**
 * Syncs this server's custom commands and its staff command to Discord, and writes only if something changed. Call it
 * from a job.
 */
export function registerServerCommands(ctx: GuildContext): Promise<void> {
  const { bot, discord, guildId, config } = ctx;
  const application = config.DISCORD_APPLICATION_ID;
  return ctx.lock("server-commands", async () => {
    const listing = discord.applicationCommands.getGuildCommands(application, guildId, { with_localizations: true });
    const registered = await ignoreDiscordErrors(listing, Code.MissingAccess, Code.UnknownGuild);
    if (!registered) return;
    const wanted = await buildServerRegistrations(ctx);
    const names = wanted.map(({ name }) => name);
    // A server can't have two commands with one name, so its own replaces a built-in one that is registered there.
    const builtIn = registered.filter((one) => matchesBuiltInCommand(bot, one) && !names.includes(one.name));
    if (buildFingerprint(registered) !== buildFingerprint([...builtIn, ...wanted])) {
      await discord.applicationCommands.bulkOverwriteGuildCommands(application, guildId, [
        ...builtIn.map(toRegistration),
        ...wanted,
      ]);
    }
    if (String(registeredNames.get(ctx) ?? []) !== String(names)) registeredNames.set(ctx, names);
  });
}

async function buildServerRegistrations(ctx: GuildContext): Promise<ServerRegistration[]> {
  const custom = (await buildServerRoutes(ctx)).map(({ command }) => ({
    name: command.name,
    description: command.description,
    options: sortOptions(command),
  }));
  const name = await getStaffCommandName(ctx);
  const staffCommand = name && buildStaffCommand(ctx, name);
  return staffCommand ? [...custom, staffCommand] : custom;
}

/** Lists this server's custom commands. One may share its name with a built-in command that was added later. */
export async function buildServerRoutes(ctx: GuildContext): Promise<Route[]> {
  const routes = ctx.bot.features
    .filter((feature) => feature.serverCommands && isOffered(feature, ctx))
    .map(async (feature) => buildRoutes({ ...feature, commands: await feature.serverCommands?.(ctx) }));
  return (await Promise.all(routes)).flat();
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

interface CommandNode {
  readonly name: string;
  readonly description: string;
  readonly required?: boolean;
  readonly choices?: readonly { readonly value: unknown }[];
  readonly options?: readonly (CommandNode & { readonly type: number })[];
}

function buildFingerprint(commands: readonly CommandNode[]): string {
  const describe = ({ name, description, required = false, choices = [], options = [] }: CommandNode): unknown => [
    [name, description, required, choices.map(({ value }) => value)],
    options.map((option) => [option.type, describe(option)]),
  ];
  return commands
    .map((command) => JSON.stringify(describe(command)))
    .toSorted()
    .join();
}
