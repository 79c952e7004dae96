import type { MemberState } from "../../framework/index.ts";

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
  /** Null in an imported record, which stands for any role. */
  readonly roleId: string | null;
  readonly at: number;
}

export function qualifies({ needs, minAge, minMessages }: Rule, { age, messages }: Progress): boolean {
  const [isOld, isActive] = [age >= minAge, messages >= minMessages];
  return { either: isOld || isActive, both: isOld && isActive, age: isOld, messages: isActive }[needs];
}

/** Their promotion waits for as long as this holds. */
export function isOnHold({ skippedRoles }: Rule, { pending, timeoutUntil, roles }: MemberState, now: number): boolean {
  return pending || (timeoutUntil ?? 0) > now || skippedRoles.some((role) => roles.includes(role));
}

/** A member gets a role once in each stay, so a demotion by hand holds, and someone who comes back starts over. */
export function wasAlreadyPromoted(
  { toRole }: Rule,
  { joinedAt }: MemberState,
  promotion: Promotion | undefined,
): boolean {
  return promotion !== undefined && (promotion.roleId ?? toRole) === toRole && promotion.at >= (joinedAt ?? 0);
}
