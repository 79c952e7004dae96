import {
  type APIApplicationCommandBasicOption,
  type APIApplicationCommandOption,
  type APIApplicationCommandSubcommandOption,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  ApplicationIntegrationType,
  InteractionContextType,
  type RESTPutAPIApplicationCommandsJSONBody,
} from "discord-api-types/v10";
import type { Feature } from "../feature.ts";
import { type Permission, toPermissionBits } from "../guards/permissions.ts";
import type { Command, CommandGroup } from "./command.ts";
import { localize } from "./localize.ts";
import { buildRoutes } from "./route.ts";

export type Registration = RESTPutAPIApplicationCommandsJSONBody[number];

/** Builds the request body that registers these features' commands through Discord's bulk overwrite endpoint. */
export function buildRegistrations(features: readonly Feature[], translated = features): Registration[] {
  return localize(features.flatMap((feature) => feature.commands ?? []).map(buildRegistration), translated);
}

/** Like `buildRegistrations`, but split into global commands (`shared`) and those for the home server only (`home`). */
export function buildRegistrationsByScope(features: readonly Feature[]): {
  shared: Registration[];
  home: Registration[];
} {
  return {
    shared: buildRegistrations(
      features.filter(({ homeOnly }) => !homeOnly),
      features,
    ),
    home: buildRegistrations(
      features.filter(({ homeOnly }) => homeOnly),
      features,
    ).map(toServerRegistration),
  };
}

/** Removes the two fields that Discord accepts only on global commands. */
export function toServerRegistration({ contexts: _, integration_types: __, ...command }: Registration): Registration {
  return command;
}

/** Lists the permissions that the bot's role needs for everything in these features, including optional ones. */
export function getRequiredPermissions(features: readonly Feature[]): Permission[] {
  const sources = features.flatMap((feature) => [feature, ...buildRoutes(feature).flatMap((route) => route.guards)]);
  const optional = features.flatMap(({ optionalPermissions = [] }) => optionalPermissions);
  const declared = sources.flatMap(({ botPermissions = [] }) => botPermissions);
  return [...new Set([...declared, ...optional.map(({ permission }) => permission)])];
}

/** Builds the URL that adds the bot to a server with the permissions that these features need. */
export function buildInviteUrl(applicationId: string, features: readonly Feature[]): string {
  const query = new URLSearchParams({
    client_id: applicationId,
    scope: "bot applications.commands",
    permissions: String(toPermissionBits(getRequiredPermissions(features))),
  });
  return `https://discord.com/oauth2/authorize?${query}`;
}

/** Returns a command's options for registration. Discord insists that required ones come first. */
export function sortOptions({ options }: Command): APIApplicationCommandBasicOption[] {
  return Object.entries(options)
    .map(([name, { spec }]): APIApplicationCommandBasicOption => {
      const option = { name, ...spec.registration, required: !spec.fallback };
      return spec.suggest ? Object.assign(option, { autocomplete: true }) : option;
    })
    .toSorted((a, b) => Number(b.required) - Number(a.required));
}

function buildRegistration(node: Command | CommandGroup): Registration {
  const inServersOnly = "commands" in node || node.scope === "server";
  const shared = {
    name: node.name,
    default_member_permissions: node.permissions?.length ? String(toPermissionBits(node.permissions)) : null,
    nsfw: node.nsfw ?? false,
    contexts: [InteractionContextType.Guild, ...(inServersOnly ? [] : [InteractionContextType.BotDM])],
    integration_types: [ApplicationIntegrationType.GuildInstall],
  };
  if ("type" in node && node.type !== ApplicationCommandType.ChatInput) return { type: node.type, ...shared };
  const options = "commands" in node ? node.commands.map(buildBranch) : sortOptions(node);
  return { type: ApplicationCommandType.ChatInput, ...shared, description: node.description, options };
}

function buildBranch(node: Command | CommandGroup): APIApplicationCommandOption {
  if (!("commands" in node)) return buildSubcommand(node);
  const { name, description } = node;
  return {
    type: ApplicationCommandOptionType.SubcommandGroup,
    name,
    description,
    options: node.commands.map(buildSubcommand),
  };
}

function buildSubcommand(node: Command | CommandGroup): APIApplicationCommandSubcommandOption {
  if ("commands" in node) throw new Error(`The group "${node.name}" is nested deeper than Discord allows`);
  const { name, description } = node;
  return { type: ApplicationCommandOptionType.Subcommand, name, description, options: sortOptions(node) };
}
