import {
  ApplicationCommandType,
  type APIApplicationCommandPermission as Override,
  ApplicationCommandPermissionType as Subject,
} from "discord-api-types/v10";
import type { Route } from "../commands/route.ts";
import { findServerCommand } from "../commands/server-commands.ts";
import type { MemberContext } from "../context.ts";
import { getChannelLocation } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { findMissingPermissions, isTimedOut } from "./permissions.ts";

/** Throws if Discord would not offer the command to this member here, as set in Server Settings → Integrations. */
export async function assertNotRestricted(ctx: MemberContext, route: Route): Promise<void> {
  const { guildId, channel, user, permissions } = ctx;
  if (findMissingPermissions(permissions, ["Administrator"]).length === 0) return;
  const isMuted = isTimedOut(user.member) || user.member.pending;
  if (isMuted || findMissingPermissions(permissions, ["UseApplicationCommands"]).length > 0) {
    throw new UserError("You don't have permission to use commands in this channel.");
  }
  const channelId = getChannelLocation(channel).parentId ?? channel.id;
  const caller = { guildId, channelId, userId: user.id, roles: user.member.roles };
  if (!overridesAllow(await fetchOverrides(ctx, route), caller)) {
    throw new UserError("An admin has restricted that command in Server Settings → Integrations.");
  }
}

interface Caller {
  readonly guildId: string;
  readonly channelId: string;
  readonly userId: string;
  readonly roles: readonly string[];
}

/** The channel and the member are checked separately. For each, the first layer with a matching override decides. */
export function overridesAllow(layers: readonly (readonly Override[])[], caller: Caller): boolean {
  const { guildId, channelId, userId, roles } = caller;
  const decide = (...subjects: [Subject, readonly string[]][]): boolean => {
    const matches = layers.flatMap((layer) =>
      subjects.map(([subject, ids]) => layer.filter(({ type, id }) => type === subject && ids.includes(id))),
    );
    return matches.find(({ length }) => length > 0)?.some(({ permission }) => permission) ?? true;
  };
  const allChannels = String(BigInt(guildId) - 1n);
  return (
    (!channelId || decide([Subject.Channel, [channelId]], [Subject.Channel, [allChannels]])) &&
    decide([Subject.User, [userId]], [Subject.Role, roles], [Subject.Role, [guildId]])
  );
}

/** The command's own overrides, then those for the whole application. */
async function fetchOverrides(ctx: MemberContext, route: Route): Promise<Override[][]> {
  const { discord, config, guildId } = ctx;
  const { applicationCommands: api } = discord;
  const application = config.DISCORD_APPLICATION_ID;
  const all = await api.getGuildCommandsPermissions(application, guildId);
  const own = all.some(({ id }) => id !== application) ? await fetchCommandIds(ctx, route) : [];
  return [...own, application].map((id) => all.find((one) => one.id === id)?.permissions ?? []);
}

/** A custom command and a built-in one may share a name, and each has its own overrides. */
async function fetchCommandIds(ctx: MemberContext, { name, command, feature }: Route): Promise<string[]> {
  const { applicationCommands: api } = ctx.discord;
  const application = ctx.config.DISCORD_APPLICATION_ID;
  const [topName = ""] = command.type === ApplicationCommandType.ChatInput ? name.split(" ") : [command.name];
  const isBuiltIn = ctx.bot.commands.get(name)?.feature.id === feature.id;
  const isShadowed = isBuiltIn && (await findServerCommand(ctx, topName)) !== undefined;
  const registered = await Promise.all([
    isShadowed ? [] : api.getGuildCommands(application, ctx.guildId),
    isBuiltIn ? api.getGlobalCommands(application) : [],
  ]);
  return registered.flat().flatMap((one) => (one.name === topName && one.type === command.type ? one.id : []));
}
