import type { Member } from "edgewise";
import { getJoinTime, isTimedOut } from "edgewise/members";

export interface Rule {
  readonly fromRole: string;
  readonly toRole: string;
  readonly needs: "either" | "both" | "age" | "messages";
  readonly minAge: number;
  readonly minMessages: number;
  readonly skippedRoles: readonly string[];
}

export interface Progress {
  /** In milliseconds. */
  readonly age: number;
  readonly messages: number;
}

export interface Promotion {
  /** Null in an imported record, which matches any role. */
  readonly roleId: string | null;
  readonly at: number;
}

/** A promotion whose new role has been added. */
export interface StartedPromotion extends Promotion {
  /** The role that is still to be removed. */
  readonly oldRole?: string;
}

export function qualifies({ needs, minAge, minMessages }: Rule, { age, messages }: Progress): boolean {
  const [isOld, isActive] = [age >= minAge, messages >= minMessages];
  return { either: isOld || isActive, both: isOld && isActive, age: isOld, messages: isActive }[needs];
}

/** A promotion waits for as long as this is true. */
export function isOnHold({ skippedRoles }: Rule, { member }: Member): boolean {
  return member.pending || isTimedOut(member) || skippedRoles.some((role) => member.roles.includes(role));
}

/** A member gets the role once per join, so a manual demotion holds, and someone who rejoins starts over. */
export function wasAlreadyPromoted({ toRole }: Rule, user: Member, promotion: Promotion | undefined): boolean {
  return promotion !== undefined && (promotion.roleId ?? toRole) === toRole && promotion.at >= (getJoinTime(user) ?? 0);
}
