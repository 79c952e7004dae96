import { RESTJSONErrorCodes as Code } from "discord-api-types/v10";
import * as z from "zod";
import {
  assertAutoAssignable,
  canManageRole,
  DiscordError,
  fetchMemberState,
  fetchRoleHierarchy,
  type GuildContext,
  ignoreDiscordErrors,
  isDiscordBlock,
  type JobContext,
  job,
  localMap,
  type MemberState,
  type RoleHolder,
  reportFailure,
  snowflake,
  staggerAcrossGuilds,
  UserError,
  withRolesLock,
} from "../../../framework/index.ts";
import type { Chargeback } from "../schema.ts";
import { minecraftSettings } from "../settings.ts";
import { listActiveChargebacks, serversWithRestrictions, updateActiveChargebacks, updateChargeback } from "./store.ts";

/** About 15 s of retries. After that, telling staff matters more. */
const maxAttempts = 5;

/** A copy of who Postgres says is restricted, by user id: when they got the role, or 0 if they have yet to. */
const marks = localMap<number>("minecraft.restricted");

/** Leaving and joining again sheds the role but not the restriction. Staff who take the role off by hand do end it. */
export async function isUnderRestriction(ctx: GuildContext, { id, roles }: RoleHolder): Promise<boolean> {
  const { restrictedRole } = ctx.settings.get(minecraftSettings);
  if (!restrictedRole) return false;
  if (roles.includes(restrictedRole)) return true;
  const since = marks.get(ctx, id);
  if (since === undefined) return false;
  const member = await fetchMemberState(ctx, id);
  return !member || member.roles.includes(restrictedRole) || (member.joinedAt ?? 0) > since;
}

/** Saves the member's roles and swaps them for the restricted one. Returns the record of how that went. */
export async function restrict(ctx: JobContext, entry: Chargeback): Promise<Chargeback> {
  const { userId } = entry;
  const { restrictedRole } = ctx.settings.get(minecraftSettings);
  if (!userId) return updateChargeback(ctx, entry, { restriction: "unlinked" });
  if (!restrictedRole) return updateChargeback(ctx, entry, { restriction: "no-role" });
  return withRolesLock(ctx, userId, async () => {
    const outcome = await tryToRestrict(ctx, entry, userId, restrictedRole);
    if (outcome.restriction !== "failed") marks.set(ctx, userId, Number(outcome.restrictedAt ?? 0));
    return updateChargeback(ctx, entry, { ...outcome, restrictedRole });
  });
}

async function tryToRestrict(
  ctx: JobContext,
  entry: Chargeback,
  userId: string,
  restrictedRole: string,
): Promise<Partial<Chargeback>> {
  let { savedRoles } = entry;
  try {
    const member = await ignoreDiscordErrors(fetchMemberState(ctx, userId), Code.UnknownUser);
    if (!member) return { restriction: "absent" };
    // A later try may find some already taken, and others gained.
    savedRoles = [...new Set([...(savedRoles ?? []), ...member.roles])].filter((id) => id !== restrictedRole);
    await updateChargeback(ctx, entry, { savedRoles });
    const keptRoles = await swapRoles(ctx, member, restrictedRole);
    return { restriction: "applied", savedRoles, keptRoles, restrictedAt: new Date() };
  } catch (error) {
    if (isDiscordBlock(error)) throw error;
    // Once the roles are saved they may have been taken too, and a failed restriction cannot be restored.
    if (savedRoles && error instanceof DiscordError && error.isPassing) throw error;
    const isFinal =
      error instanceof UserError ||
      (error instanceof DiscordError && (error.status === 403 || ctx.attempt >= maxAttempts));
    if (!isFinal) throw error;
    return { restriction: "failed", problem: reportFailure(ctx, error) };
  }
}

/** Returns the roles that had to stay: Discord would refuse the whole change over one of them. */
async function swapRoles(ctx: GuildContext, member: MemberState, restrictedRole: string): Promise<string[]> {
  const standing = await fetchRoleHierarchy(ctx);
  assertAutoAssignable(standing, restrictedRole);
  const kept = member.roles.filter((id) => !canManageRole(standing, id));
  const roles = [...kept, restrictedRole];
  await ctx.discord.guilds.editMember(ctx.guildId, member.id, { roles }, { reason: ctx.t("Chargeback") });
  return kept;
}

/** Undoes all of a user's chargebacks, since a second found no roles to save. Returns the roles it could not give. */
export function restoreRoles(
  ctx: GuildContext,
  userId: string,
  by: { id: string; username: string },
): Promise<string[]> {
  return withRolesLock(ctx, userId, async () => {
    const [entries, standing, member] = await Promise.all([
      listActiveChargebacks(ctx, userId),
      fetchRoleHierarchy(ctx),
      ignoreDiscordErrors(fetchMemberState(ctx, userId), Code.UnknownUser),
    ]);
    const saved = new Set(entries.flatMap(({ savedRoles }) => savedRoles ?? []));
    if (!member && saved.size > 0) throw new UserError("They are not in this server. Try again once they are back.");
    const missing = [...saved].filter((id) => !member?.roles.includes(id));
    const given = missing.filter((id) => canManageRole(standing, id));
    if (member) {
      const others = member.roles.filter((id) => !entries.some(({ restrictedRole }) => restrictedRole === id));
      const reason = ctx.t("Chargeback: roles restored by {name}", { name: by.username });
      await ctx.discord.guilds.editMember(ctx.guildId, userId, { roles: [...others, ...given] }, { reason });
    }
    await liftRestriction(ctx, userId, by.id);
    return missing.filter((id) => !given.includes(id));
  });
}

export async function liftRestriction(ctx: GuildContext, userId: string, restoredBy: string | null): Promise<void> {
  await updateActiveChargebacks(ctx, userId, { liftedAt: new Date(), restoredBy });
  marks.delete(ctx, userId);
}

export function restrictIfBack(ctx: GuildContext, userId: string): Promise<void> | undefined {
  return marks.get(ctx, userId) === undefined ? undefined : restrictAgain.schedule(ctx, { userId });
}

export async function lookForRejoins(ctx: GuildContext): Promise<void> {
  await Promise.all(marks.entries(ctx).map(([userId]) => lookForRejoin.schedule(ctx, { userId })));
}

/** For when events were missed. It goes by the time of joining, since staff may have taken the role off. */
export const lookForRejoin = job({
  name: "minecraft.look-for-rejoin",
  payload: z.object({ userId: snowflake }),
  key: ({ userId }) => userId,
  async run(ctx, { userId }) {
    const member = await ignoreDiscordErrors(fetchMemberState(ctx, userId), Code.UnknownUser);
    if ((member?.joinedAt ?? 0) > (marks.get(ctx, userId) ?? Infinity)) await restrictAgain.schedule(ctx, { userId });
  },
});

export const restrictAgain = job({
  name: "minecraft.restrict-again",
  payload: z.object({ userId: snowflake }),
  key: ({ userId }) => userId,
  run: (ctx, { userId }) =>
    withRolesLock(ctx, userId, async () => {
      const { restrictedRole } = ctx.settings.get(minecraftSettings);
      if ((await listActiveChargebacks(ctx, userId)).length === 0) return marks.delete(ctx, userId);
      if (!restrictedRole || !(await fetchMemberState(ctx, userId))) return;
      assertAutoAssignable(await fetchRoleHierarchy(ctx), restrictedRole);
      await ctx.discord.guilds.addRoleToMember(ctx.guildId, userId, restrictedRole, {
        reason: ctx.t("Chargeback: back again"),
      });
      const restrictedAt = new Date();
      await updateActiveChargebacks(ctx, userId, { restrictedRole, restrictedAt });
      marks.set(ctx, userId, restrictedAt.getTime());
    }),
});

/** Brings the marks back after the object's storage was lost. */
export const recallRestrictions = job({
  name: "minecraft.recall-restrictions",
  payload: z.object({}),
  plan: async (ctx) => staggerAcrossGuilds(await serversWithRestrictions(ctx)),
  async run(ctx) {
    for (const { userId, restrictedAt } of await listActiveChargebacks(ctx)) {
      if (userId) marks.set(ctx, userId, Math.max(marks.get(ctx, userId) ?? 0, Number(restrictedAt ?? 0)));
    }
  },
});
