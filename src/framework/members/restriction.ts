import type { GuildContext } from "../context.ts";
import type { Member, Person } from "../entities.ts";
import { UserError } from "../errors/user-error.ts";
import { fetchMember } from "./fetch.ts";
import type { RoleHolder } from "./member-state.deprecated.ts";

/** What a feature's `restricts` is asked about. `member` is missing for someone who is not in the server. */
export type RestrictionSubject = Pick<Person, "id" | "member"> & RoleHolder;

/** Why someone can't be given roles: they are not in the server, are still in screening, or are restricted. */
export type Ineligibility = "gone" | "pending" | "restricted";

/** Whether any feature, on or off, has taken this user's roles away. Only staff may then give them one. */
export async function isRestricted(
  ctx: GuildContext,
  user: Pick<Person, "id" | "member"> | RoleHolder,
): Promise<boolean> {
  const subject: RestrictionSubject =
    "roles" in user ? { member: { roles: [...user.roles] }, ...user } : { ...user, roles: user.member?.roles ?? [] };
  const verdicts = await Promise.all(ctx.bot.features.map((feature) => feature.restricts?.(ctx, subject)));
  return verdicts.includes(true);
}

export async function findIneligibility(ctx: GuildContext, user: Member): Promise<Ineligibility | undefined> {
  if (user.member.pending) return "pending";
  return (await isRestricted(ctx, user)) ? "restricted" : undefined;
}

/**
 * Fetches a member who is asking for a role, and throws a `UserError` if they can't have any. `changeRoles` does this
 * itself, so use it only to refuse early, such as before sending a verification code.
 */
export async function fetchEligibleMember(ctx: GuildContext, userId: string): Promise<Member> {
  const user = await fetchMember(ctx, userId);
  if (!user) throw new UserError("That only works for members of this server.");
  await assertEligible(ctx, user);
  return user;
}

export async function assertEligible(ctx: GuildContext, user: Member): Promise<void> {
  const reason = await findIneligibility(ctx, user);
  if (reason === "pending") throw new UserError("You need to accept this server's rules first.");
  if (reason === "restricted")
    throw new UserError("Your roles in this server are restricted. Ask a moderator for help.");
}
