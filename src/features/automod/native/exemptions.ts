import type { GuildContext, Role } from "edgewise";
import { findMissingPermissions, isStaffRole, type RoleHierarchy } from "edgewise/members";
import { isChannelDeleted } from "edgewise/messages";
import { automodSettings } from "../settings.ts";

export const maxExemptRoles = 20;
export const maxExemptChannels = 50;

/** Leaves out deleted roles, and those that Discord always exempts because they can manage the server. */
export function listExemptRoles({ settings }: GuildContext, hierarchy: RoleHierarchy): string[] {
  const { exemptRoles, exemptStaff } = settings.get(automodSettings);
  // A managed role with staff permissions belongs to a bot, and AutoMod ignores bots.
  const isExempt = ({ id, managed }: Role): boolean =>
    exemptRoles.includes(id) ||
    (exemptStaff && (managed ? (hierarchy.staffRoleIds ?? []).includes(id) : isStaffRole(hierarchy, id)));
  return hierarchy.server.roles
    .filter((role) => isExempt(role) && findMissingPermissions(BigInt(role.permissions), ["ManageGuild"]).length > 0)
    .map(({ id }) => id)
    .toSorted();
}

/** Discord's docs don't promise that a category covers its channels, so they are listed too. */
export async function fetchExemptChannels(ctx: GuildContext): Promise<string[]> {
  const { exemptChannels } = ctx.settings.get(automodSettings);
  if (exemptChannels.length === 0) return [];
  const channels = await ctx.discord.guilds.getChannels(ctx.guildId);
  const ids = channels
    .filter(({ id, parent_id }) => exemptChannels.some((exempt) => exempt === id || exempt === parent_id))
    .map(({ id }) => id);
  // The list has no threads, and no channels that are hidden from the bot.
  const unlisted = exemptChannels.filter((id) => !ids.includes(id));
  const existing = await Promise.all(unlisted.map(async (id) => ((await isChannelDeleted(ctx, id)) ? [] : [id])));
  return [...ids, ...existing.flat()].toSorted();
}
