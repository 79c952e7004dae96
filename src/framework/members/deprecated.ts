// Functions from earlier releases, kept for other people's code. Nothing in this repository uses them.

import { ignoreDiscordErrors } from "../../platform/discord/errors.ts";
import type { EventMember, EventUser } from "../../platform/link/protocol.ts";
import type { GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";
import { toPerson } from "../events/event-user.ts";
import { assertAutoAssignable, fetchRoleHierarchyForRun, roleExists } from "../guards/role-hierarchy.ts";
import type { HasStorage } from "../storage/local.ts";
import { changeRoles } from "./change-roles.ts";
import { fetchMember, memberGoneCodes } from "./fetch.ts";
import { type MemberState, withMemberState } from "./member-state.deprecated.ts";
import { cacheName } from "./names.ts";
import { fetchEligibleMember } from "./restriction.ts";

export type { EventMember, EventUser } from "../../platform/link/protocol.ts";
export type { MemberState, RoleHolder } from "./member-state.deprecated.ts";

/** @deprecated Use the `Member` itself. */
export function stateOfMember(user: Member): MemberState {
  const { id, bot, roles, pending, joinedAt, timeoutUntil } = withMemberState(user);
  return { id, bot, roles, pending, joinedAt, timeoutUntil };
}

/** @deprecated Use `fetchMember`. */
export async function fetchMemberState(ctx: GuildContext, userId: string): Promise<MemberState | undefined> {
  const user = await fetchMember(ctx, userId);
  return user && stateOfMember(user);
}

/** @deprecated Use `changeRoles` with `by: "self"`, or `fetchEligibleMember`. */
export async function assertMayTakeRoles(ctx: GuildContext, userId: string): Promise<MemberState> {
  return stateOfMember(await fetchEligibleMember(ctx, userId));
}

/** @deprecated Use `changeRoles`, which also locks and checks screening and restrictions. */
export async function giveRole(ctx: GuildContext, userId: string, roleId: string, reason: string): Promise<void> {
  const hierarchy = await ignoreDiscordErrors(fetchRoleHierarchyForRun(ctx), ...memberGoneCodes);
  if (!hierarchy || !roleExists(hierarchy, roleId)) return;
  assertAutoAssignable(hierarchy, roleId);
  await changeRoles(ctx, userId, { add: [roleId] }, { reason, hierarchy, by: "restriction" });
}

/** @deprecated Use `changeRoles`. */
export async function takeRole(ctx: GuildContext, userId: string, roleId: string, reason: string): Promise<void> {
  await changeRoles(ctx, userId, { remove: [roleId] }, { reason });
}

/** @deprecated Use `cacheName` with the event's user. */
export function cacheEventName(ctx: HasStorage, user: EventUser, member: EventMember | null): void {
  cacheName(ctx, toPerson(user, member));
}
