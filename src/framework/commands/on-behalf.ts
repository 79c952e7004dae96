import { ChannelType } from "discord-api-types/v10";
import type { GuildContext, MemberContext } from "../context.ts";
import { type Channel, isMember, isThread, type Member } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { isAllowedInChannel } from "../guards/channels.ts";
import { assertNotRestricted } from "../guards/command-permissions.ts";
import { computePermissions, findMissingPermissions } from "../guards/permissions.ts";
import { fetchRoleHierarchy, type RoleHierarchy } from "../guards/role-hierarchy.ts";
import type { CommandResult } from "../replies/reply.ts";
import { findChannel, findUser } from "./lookup.ts";
import type { Arguments, Options } from "./option.ts";
import type { CommandInput, InputSource, Route } from "./route.ts";
import { checkCommand, runCommand } from "./run.ts";

// Runs commands without an interaction, such as for the AI or a prefix command. Discord has checked no permissions in
// that case, so we check them here.

export interface Requester {
  readonly userId: string;
  readonly channelId: string;
  /** The ID of the message or interaction that made the request, if there is one. */
  readonly id?: string;
}

/** Builds a member's context in a channel from the current roles and overwrites. Build a new one after any wait. */
export async function actAs(ctx: GuildContext, { userId, channelId, id }: Requester): Promise<MemberContext> {
  const [hierarchy, person, channel] = await Promise.all([
    fetchRoleHierarchy(ctx),
    findUser(ctx, userId),
    findChannel(ctx, channelId),
  ]);
  if (!person || !isMember(person)) throw new UserError("That user isn't in this server.");
  const memberContext = await buildMemberContext(ctx, hierarchy, person, channel);
  if (!memberContext) throw new UserError("You can't see that channel.");
  return { ...memberContext, requestId: id };
}

/** Like `actAs`, but from data that is already fetched. Returns `undefined` if the member can't see the channel. */
export async function buildMemberContext(
  ctx: GuildContext,
  { server, bot }: RoleHierarchy,
  user: Member,
  channel: Channel | undefined,
): Promise<MemberContext | undefined> {
  const permissionSource = channel && isThread(channel) ? await findChannel(ctx, channel.parent_id ?? "") : channel;
  if (!channel || !permissionSource)
    throw new UserError(
      "I can't see that channel. Give my role the View Channel permission there. If it's a private thread, mention me in it first.",
    );

  const getPermissions = (member: Member): bigint =>
    computePermissions(server, member, permissionSource.permission_overwrites);
  const memberContext = {
    ...ctx,
    user,
    channel,
    permissions: getPermissions(user),
    botPermissions: getPermissions(bot),
  };
  return (await canViewChannel(memberContext)) ? memberContext : undefined;
}

/** Builds a member's context for a request from outside Discord. The channel ID is empty, and no overwrites apply. */
export function actInServer(ctx: GuildContext, { server, bot }: RoleHierarchy, user: Member): MemberContext {
  const channel = { id: "", type: ChannelType.GuildText };
  return {
    ...ctx,
    user,
    channel,
    permissions: computePermissions(server, user),
    botPermissions: computePermissions(server, bot),
  };
}

/**
 * Runs a command after the permission checks that Discord would have made. The caller must keep a private reply
 * private.
 */
export async function runOnBehalf(ctx: MemberContext, route: Route, input: InputSource): Promise<CommandResult> {
  await assertNotRestricted(ctx, route);
  return runCommand(ctx, route, input);
}

/** Makes the same checks as `runOnBehalf` without running the command or starting a cooldown. Returns the arguments. */
export async function checkOnBehalf(
  ctx: MemberContext,
  route: Route,
  input: CommandInput,
): Promise<Arguments<Options>> {
  await assertNotRestricted(ctx, route);
  return checkCommand(ctx, route, input);
}

async function canViewChannel(ctx: MemberContext): Promise<boolean> {
  const { channel, user, permissions } = ctx;
  return (
    findMissingPermissions(permissions, ["ViewChannel"]).length === 0 &&
    isAllowedInChannel(ctx, channel, user.id, permissions)
  );
}
