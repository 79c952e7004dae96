// Member shapes from earlier releases. The framework still fills in their properties for other people's features.

import { getJoinTime, type Member } from "../entities.ts";

/** @deprecated Use `Member`. */
export interface RoleHolder {
  readonly id: string;
  /** @deprecated Use `member.roles`. */
  readonly roles: readonly string[];
}

/** @deprecated Use `Member`. */
export interface MemberState {
  readonly id: string;
  readonly bot: boolean;
  /** @deprecated Use `member.roles`. */
  roles: string[];
  /** @deprecated Use `member.pending`. */
  pending: boolean;
  /** @deprecated Use `getJoinTime`. */
  joinedAt: number | null;
  /** @deprecated Use `isTimedOut`. */
  timeoutUntil: number | null;
}

export function withMemberState(user: Member): Member & MemberState {
  const { roles, pending = false, communication_disabled_until: timeout } = user.member;
  const timeoutUntil = timeout ? Date.parse(timeout) : null;
  return { ...user, bot: user.bot ?? false, roles, pending, joinedAt: getJoinTime(user) ?? null, timeoutUntil };
}
