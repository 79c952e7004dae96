import {
  ApplicationCommandType,
  type APIApplicationCommandPermission as Override,
  ApplicationCommandPermissionType as Subject,
} from "discord-api-types/v10";
import type { Route } from "../commands/route.ts";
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
async function fetchOverrides({ discord, config, guildId }: MemberContext, route: Route): Promise<Override[][]> {
  const { applicationCommands: api } = discord;
  const application = config.DISCORD_APPLICATION_ID;
  const all = await api.getGuildCommandsPermissions(application, guildId);
  const registered = all.some(({ id }) => id !== application)
    ? (await Promise.all([api.getGuildCommands(application, guildId), api.getGlobalCommands(application)])).flat()
    : [];
  const [topName] =
    route.command.type === ApplicationCommandType.ChatInput ? route.name.split(" ") : [route.command.name];
  const own = registered.filter(({ name, type }) => name === topName && type === route.command.type);
  return [...own.map(({ id }) => id), application].map((id) => all.find((one) => one.id === id)?.permissions ?? []);
}
