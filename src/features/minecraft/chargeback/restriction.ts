import { changeRoles, type GuildContext, type Person, UserError } from "edgewise";
import { assertAutoAssignable, canManageRole, fetchMember, getJoinTime, withRolesLock } from "edgewise/members";
import type { Chargeback } from "../schema.ts";
import { minecraftSettings } from "../settings.ts";
import { findRestriction, listActiveChargebacks, updateChargeback, updateRestriction } from "./store.ts";

/** Rejoining removes the restricted role but not the restriction. Staff who remove the role manually do end it. */
export async function isUnderRestriction(ctx: GuildContext, user: Pick<Person, "id" | "member">): Promise<boolean> {
  const { restrictedRole } = ctx.settings.get(minecraftSettings);
  if (!restrictedRole) return false;
  if (user.member?.roles.includes(restrictedRole)) return true;
  const restriction = await findRestriction(ctx, user.id);
  if (!restriction) return false;
  const current = await fetchMember(ctx, user.id);
  return !current || current.member.roles.includes(restrictedRole) || (getJoinTime(current) ?? 0) > restriction.since;
}

/** Saves the member's roles and replaces them with the restricted role. Returns the updated chargeback. */
export function restrict(ctx: GuildContext, entry: Chargeback): Promise<Chargeback> {
  const { id, userId } = entry;
  const { restrictedRole } = ctx.settings.get(minecraftSettings);
  if (!userId) return updateChargeback(ctx, entry, { restriction: "unlinked" });
  if (!restrictedRole) return updateChargeback(ctx, entry, { restriction: "no-role" });
  return withRolesLock(ctx, userId, async () => {
    let { savedRoles, keptRoles } = entry;
    const { status } = await changeRoles(
      ctx,
      userId,
      async ({ member }, hierarchy) => {
        // An earlier attempt may have removed some roles already, and the member may have gained others since.
        savedRoles = [...new Set([...(savedRoles ?? []), ...member.roles])].filter((role) => role !== restrictedRole);
        await updateChargeback(ctx, entry, { savedRoles });
        assertAutoAssignable(hierarchy, restrictedRole);
        // Discord would reject the whole request over one role that the bot cannot manage.
        keptRoles = member.roles.filter((role) => !canManageRole(hierarchy, role));
        return { add: [restrictedRole], remove: member.roles.filter((role) => !keptRoles.includes(role)) };
      },
      { reason: ctx.t("Chargeback"), by: "restriction", atomic: true },
    );
    const changes: Partial<Chargeback> =
      status === "gone"
        ? { restriction: "absent", restrictedRole }
        : { restriction: "applied", restrictedRole, savedRoles, keptRoles, restrictedAt: new Date() };
    await updateRestriction(ctx, { userId, id }, changes);
    return { ...entry, ...changes };
  });
}

/** Gives the restricted role back to a restricted user who has rejoined. */
export function reapplyRestriction(ctx: GuildContext, userId: string): Promise<void> {
  return withRolesLock(ctx, userId, async () => {
    const { restrictedRole } = ctx.settings.get(minecraftSettings);
    if (!restrictedRole || !(await findRestriction(ctx, userId))) return;
    const { status } = await changeRoles(
      ctx,
      userId,
      (_user, hierarchy) => {
        assertAutoAssignable(hierarchy, restrictedRole);
        return { add: [restrictedRole] };
      },
      { reason: ctx.t("Chargeback: rejoined while restricted"), by: "restriction" },
    );
    if (status === "done") await updateRestriction(ctx, { userId }, { restrictedRole, restrictedAt: new Date() });
  });
}

/**
 * Undoes all of a user's active chargebacks together, because only the first of them saved their original roles.
 * Returns the roles that could not be restored.
 */
export function restoreRoles(ctx: GuildContext, userId: string, staff: Person): Promise<string[]> {
  return withRolesLock(ctx, userId, async () => {
    const entries = await listActiveChargebacks(ctx, userId);
    const saved = [...new Set(entries.flatMap(({ savedRoles }) => savedRoles ?? []))];
    const reason = ctx.t("Chargeback: roles restored by {name}", { name: staff.username });
    let lost: string[] = [];
    const { status } = await changeRoles(
      ctx,
      userId,
      ({ member }, hierarchy) => {
        const missing = saved.filter((role) => !member.roles.includes(role));
        lost = missing.filter((role) => !canManageRole(hierarchy, role));
        const remove = entries.flatMap(({ restrictedRole }) => restrictedRole ?? []);
        return { add: missing.filter((role) => !lost.includes(role)), remove };
      },
      { reason, by: "restriction", atomic: true },
    );
    if (status === "gone" && saved.length > 0) {
      throw new UserError("That user isn't in this server. Try again once they rejoin.");
    }
    await liftRestriction(ctx, userId, staff.id);
    return lost;
  });
}

export function liftRestriction(ctx: GuildContext, userId: string, restoredBy: string | null): Promise<void> {
  return updateRestriction(ctx, { userId }, { liftedAt: new Date(), restoredBy });
}
