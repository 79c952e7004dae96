import {
  type APIApplicationCommandOption,
  ApplicationCommandType,
  ApplicationCommandOptionType as Type,
} from "discord-api-types/v10";
import type { GuildContext, MemberContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { coversCommand, hasCommandGrant, listGrants } from "../guards/grants.ts";
import { findMissingPermissions } from "../guards/permissions.ts";
import type { Bot } from "../services/bot.ts";
import type { Command, CommandGroup } from "./command.ts";
import { buildRegistrations, type Registration } from "./registration.ts";
import type { Route } from "./route.ts";

// Discord hides `/ban` from members who lack Ban Members, and only an admin can override that, not a bot. So a server
// that grants commands to roles gets one more command, which requires no permissions and offers them as `/mod ban`.

/** The first name that no built-in or custom command has is used. */
export const staffCommandNames: readonly string[] = ["mod", "staff", "staff-tools"];

const maxSubcommands = 25;

/** The part of a server command's registration that this bot sets. */
export interface ServerRegistration {
  readonly name: string;
  readonly description: string;
  readonly options: APIApplicationCommandOption[];
}

/** Returns `undefined` if no role has been granted a command that can be used here. */
export function buildStaffCommand(ctx: GuildContext, name: string): ServerRegistration | undefined {
  const granted = listGrants(ctx).flatMap(({ commands }) => commands);
  const features = ctx.bot.features
    .filter((feature) => ctx.settings.isSwitchedOn(feature))
    .map((feature) => ({ ...feature, commands: feature.commands?.flatMap((node) => keepGranted(node, granted)) }));
  const options = buildRegistrations(features).flatMap(toBranch);
  if (options.length === 0) return undefined;
  // It has no localizations of its own, which is how `edgewise register` knows to leave it alone.
  const t = ctx.t.forLocale(ctx.settings.locale);
  return { name, description: t("Commands for this server's staff roles"), options: options.slice(0, maxSubcommands) };
}

function toBranch(registration: Registration): APIApplicationCommandOption[] {
  if (registration.type !== ApplicationCommandType.ChatInput) return [];
  const { name, name_localizations, description, description_localizations, options = [] } = registration;
  const branch = { name, name_localizations, description, description_localizations };
  const subcommands = options.filter((option) => option.type === Type.Subcommand);
  if (subcommands.length > 0) return [{ ...branch, type: Type.SubcommandGroup, options: subcommands }];
  const values = options.filter((option) => option.type !== Type.Subcommand && option.type !== Type.SubcommandGroup);
  return [{ ...branch, type: Type.Subcommand, options: values }];
}

/** Discord allows only two levels below the staff command, so nested groups are left out. */
function keepGranted(node: Command | CommandGroup, granted: readonly string[]): (Command | CommandGroup)[] {
  const isGranted = (one: Command | CommandGroup, name: string): boolean =>
    "type" in one && one.type === ApplicationCommandType.ChatInput && granted.some((each) => coversCommand(each, name));
  if (!("commands" in node)) return isGranted(node, node.name) ? [node] : [];
  const commands = node.commands.filter((child) => isGranted(child, `${node.name} ${child.name}`));
  return commands.length > 0 ? [{ ...node, commands }] : [];
}

/** Finds a built-in command by its qualified name, such as `ban`, or by its name in the staff command, `mod ban`. */
export function findBuiltInRoute({ commands }: Pick<Bot, "commands">, name: string): Route | undefined {
  const route = commands.get(name);
  if (route) return route;
  const [first = "", ...rest] = name.split(" ");
  return staffCommandNames.includes(first) ? commands.get(rest.join(" ")) : undefined;
}

/** Other moderators use the command itself, so that they can't get around its overrides in Server Settings. */
export function withStaffGuard(route: Route): Route {
  const check = (ctx: MemberContext): void => {
    const isAdministrator = findMissingPermissions(ctx.permissions, ["Administrator"]).length === 0;
    if (isAdministrator || hasCommandGrant(ctx, ctx.user, route.name)) return;
    throw new UserError("This shortcut is only for staff roles. Use `{command}` instead.", {
      command: ctx.t.command(route.name),
    });
  };
  return { ...route, guards: [...route.guards, { check }] };
}
