import {
  type GuildContext,
  localMap,
  type Member,
  type MemberData,
  persistedMap,
  persistedValue,
  personalData,
} from "edgewise";
import { getJoinTime } from "edgewise/members";
import { getJoinRoles } from "./settings.ts";

// A missing role does not tell whether it was never given or removed on purpose, so each join is served only once.

/** When join roles were turned on. Members who joined earlier are left alone. */
const activeSince = persistedValue("join-roles.since", { fromCounter: (time) => time });
/** When each member was last fetched to give them their roles. Any join before that time needs nothing more. */
export const servedAt = persistedMap("join-roles.settled", { fromCounter: (time) => time });

/** While one role keeps failing, the roles that a retry must not give again, in case staff have removed them since. */
export const partlyGiven = localMap<{ joinedAt: number | null; roles: string[] }>("join-roles.partly-given");

const kept =
  "The date you received your join roles is kept until you leave the server, so that you don't get a role back after it's been removed.";
export const joinData: MemberData = { records: { givenAt: personalData.inPersisted(servedAt, { kept }) } };

/** Records when join roles began to apply, or that they no longer do. Returns whether they apply. */
export function updateActiveSince(ctx: GuildContext, now = Date.now()): boolean {
  const isActive = getJoinRoles(ctx).length > 0;
  if (!isActive) activeSince.delete(ctx);
  else if (activeSince.get(ctx) === undefined) activeSince.set(ctx, now);
  return isActive;
}

export function isOwedRoles(ctx: GuildContext, user: Member): boolean {
  const joinedAt = getJoinTime(user);
  if (user.bot || user.member.pending || joinedAt === undefined) return false;
  return joinedAt > (servedAt.get(ctx, user.id) ?? 0) && joinedAt >= (activeSince.get(ctx) ?? 0);
}

/** The event for a leave can arrive late, after the member's next join has been served. */
export function forgetMember(ctx: GuildContext, userId: string, leftAt: number): void {
  if ((servedAt.get(ctx, userId) ?? Infinity) < leftAt) servedAt.delete(ctx, userId);
}
