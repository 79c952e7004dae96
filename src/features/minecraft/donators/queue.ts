import { changeRoles, type GuildContext, localValue, workQueue } from "edgewise";
import { isTransient } from "edgewise/errors";
import { isDonatorSyncOn } from "../settings.ts";
import { type ChangeKind, type DonatorChange, filterChanges } from "./plan.ts";

/** Set when the sync has to start over. It voids the queued changes at once, although a run may still be adding more. */
export const isSyncOutdated = localValue<true>("minecraft.donators.outdated");
/** How many of the removals that the first pass counted have yet to be queued. */
export const removalAllowance = localValue<number>("minecraft.donators.allowance");

/**
 * Each key is one change as JSON, so that applying it does not need the donator list. Cron does not plan this queue,
 * because the hourly survey refills it if its timer is lost.
 */
export const roleChanges = workQueue({
  name: "minecraft.donators.changes",
  // Discord bans an IP address that it refuses too often, so a refused change waits for the hourly survey.
  retry: { shouldRetry: isTransient },
  async work(ctx, key) {
    if (!isDonatorSyncOn(ctx) || isSyncOutdated.get(ctx)) return;
    const { userId, roleId, tier, gives }: DonatorChange = JSON.parse(key);
    const reason = gives
      ? ctx.t("Donator sync: {tier} tier", { tier })
      : ctx.t("Donator sync: {tier} expired", { tier });
    // With a callback, a removal also skips a member who has been restricted since the survey.
    await changeRoles(ctx, userId, () => (gives ? { add: [roleId] } : { remove: [roleId] }), { reason });
  },
});

/** If there are more removals than the first pass counted, the sync starts over so that the limit is checked again. */
export async function enqueueChanges(ctx: GuildContext, changes: DonatorChange[], kind: ChangeKind): Promise<void> {
  const keys = filterChanges(changes, kind).map((change) => JSON.stringify(change));
  if (kind === "removals" && keys.length > 0) {
    const allowance = (removalAllowance.get(ctx) ?? 0) - keys.length;
    if (allowance < 0) return isSyncOutdated.set(ctx, true);
    removalAllowance.set(ctx, allowance);
  }
  await roleChanges.add(ctx, keys);
}
