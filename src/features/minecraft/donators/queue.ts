import {
  changeRoles,
  type GuildContext,
  isTransient,
  localValue,
  serversWithSetting,
  workQueue,
} from "../../../framework/index.ts";
import { donatorSettings, isDonatorSyncOn } from "../settings.ts";
import type { DonatorChange } from "./plan.ts";

/** Set when the sync has to start over. It voids the queued changes at once, although a run may still be adding more. */
export const isSyncOutdated = localValue<true>("minecraft.donators.outdated");

/** Each key is one change as JSON, so that applying it does not need the donator list. */
export const roleChanges = workQueue({
  name: "minecraft.donators.changes",
  servers: (ctx) => serversWithSetting(ctx, donatorSettings, "tiers"),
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

export function enqueueChanges(ctx: GuildContext, changes: readonly DonatorChange[]): Promise<void> | undefined {
  return roleChanges.add(
    ctx,
    changes.map((change) => JSON.stringify(change)),
  );
}
