import type { GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";
import { localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import { type MemberRecord, personalData } from "./data.ts";

/** By user ID: the IDs of the features that are waiting for the member's hold to end. */
const postponed = localMap<string[]>("members.postponed", { lifetime: 30 * day });

/** The features that have postponed something for the member, for `/mydata`. */
export const postponedRecord: MemberRecord = personalData.inStorage(postponed);

/** Whether a new member's welcome and roles have to wait, as they do during a raid. */
export function isOnHold(ctx: GuildContext, userId: string): boolean {
  return ctx.bot.features.some((feature) => feature.holds?.(ctx, userId));
}

/**
 * Returns whether the member is on hold. If so, your feature gets one `memberReleased` event when the hold ends,
 * unless they have left or been punished by then.
 *
 * @example
 * memberAdmitted: (ctx, { user }) => !postponeIfOnHold(ctx, "greetings", user.id) && greet(ctx, user),
 * memberReleased: (ctx, { user }) => greet(ctx, user),
 */
export function postponeIfOnHold(ctx: GuildContext, featureId: string, userId: string): boolean {
  if (!isOnHold(ctx, userId)) return false;
  const featureIds = postponed.get(ctx, userId) ?? [];
  if (!featureIds.includes(featureId)) postponed.set(ctx, userId, [...featureIds, featureId]);
  return true;
}

/**
 * Call this once your feature's `holds` no longer applies to a member. It does nothing while another feature still
 * holds them, and is safe to repeat.
 */
export function releaseMember(ctx: GuildContext, user: Member): Promise<void> {
  return ctx.events.publish(() => {
    const featureIds = postponed.get(ctx, user.id);
    if (!featureIds || isOnHold(ctx, user.id)) return [];
    postponed.delete(ctx, user.id);
    return [{ kind: "memberReleased", data: { user, featureIds }, at: Date.now() }];
  });
}
