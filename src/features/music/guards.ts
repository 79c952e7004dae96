import { findRole, type Guards, localMap, type MemberContext, mention, second, UserError } from "edgewise";
import { findMissingPermissions } from "edgewise/members";
import { musicSettings } from "./settings.ts";

export const musicCooldown = { name: "music", per: "user", uses: 15, window: 30 * second } as const;

/**
 * For everything that changes the music. Whether the caller is in the voice channel is checked later, so that `/help`
 * still lists these commands for someone who is not.
 */
export const djOnly: Guards = { check: assertDj, cooldown: musicCooldown };
export const djWithCompanion: Guards = { ...djOnly, companion: true };

/** Cached by role ID, because `/help` checks every music command at once and should need only one call. */
const roleExists = localMap<boolean>("music.dj-role-exists", { lifetime: 30 * second });

/** DJ mode has no effect once its role is deleted. It would otherwise lock out every member, the DJs included. */
async function assertDj(ctx: MemberContext): Promise<void> {
  const { djMode, djRole } = ctx.settings.get(musicSettings);
  if (!djMode || !djRole || djRole === ctx.guildId || ctx.user.member.roles.includes(djRole)) return;
  if (findMissingPermissions(ctx.permissions, ["Administrator"]).length === 0) return;
  const exists = await ctx.lock(
    "music.dj-role",
    async () => roleExists.get(ctx, djRole) ?? fetchRoleExists(ctx, djRole),
  );
  if (!exists) return;
  throw new UserError("DJ mode is on, so you need the {role} role to do that.", { role: mention.role(djRole) });
}

export async function fetchRoleExists(ctx: MemberContext, roleId: string): Promise<boolean> {
  // During an outage, assume that the role exists, so that DJ mode stays on and `/help` still works.
  const exists = await findRole(ctx, roleId).then(Boolean, () => true);
  roleExists.set(ctx, roleId, exists);
  return exists;
}
