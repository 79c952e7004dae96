import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { GuildContext } from "../context.ts";
import {
  assertAutoAssignable,
  assertGrantable,
  fetchRoleHierarchy,
  type RoleHierarchy,
  roleExists,
} from "../guards/role-hierarchy.ts";

// For work that nobody waits on, and that a retry could not mend: the member, role or server may be gone by now.
// The reason is for Discord's audit log. Permissions and rank are checked first, because Discord bans an IP address
// that gets too many 403s.

const gone = [Code.UnknownMember, Code.UnknownRole, Code.UnknownGuild];

const standingByRun = new WeakMap<GuildContext, Promise<RoleHierarchy>>();

/** Like `fetchRoleHierarchy`, but one run of a job fetches it only once. */
export function fetchRoleHierarchyForRun(ctx: GuildContext): Promise<RoleHierarchy> {
  // Only a job's context ends with its run. Any other may live as long as the object.
  if (!("attempt" in ctx)) return fetchRoleHierarchy(ctx);
  const standing = standingByRun.get(ctx) ?? fetchRoleHierarchy(ctx);
  standingByRun.set(ctx, standing);
  return standing;
}

/** Adds a role automatically. Throws a `UserError` for a staff role, or one that the bot cannot manage. */
export async function giveRole(ctx: GuildContext, userId: string, roleId: string, reason: string): Promise<void> {
  const standing = await ignoreDiscordErrors(fetchRoleHierarchyForRun(ctx), ...gone);
  if (!standing || !roleExists(standing, roleId)) return;
  assertAutoAssignable(standing, roleId);
  await ignoreDiscordErrors(ctx.discord.guilds.addRoleToMember(ctx.guildId, userId, roleId, { reason }), ...gone);
}

/** Removes a role automatically. Throws a `UserError` for one that the bot cannot manage. */
export async function takeRole(ctx: GuildContext, userId: string, roleId: string, reason: string): Promise<void> {
  const standing = await ignoreDiscordErrors(fetchRoleHierarchyForRun(ctx), ...gone);
  if (!standing || !roleExists(standing, roleId)) return;
  assertGrantable(standing, roleId);
  await ignoreDiscordErrors(ctx.discord.guilds.removeRoleFromMember(ctx.guildId, userId, roleId, { reason }), ...gone);
}
