import type { GuildContext, StatusLine } from "edgewise";
import { listChannelsToRestore, listLockedChannels, locks } from "./store.ts";
import { formatChannels } from "./views.ts";

/** The row of `/status` about locks, if anything is locked. */
export function lockStatus(ctx: GuildContext): StatusLine[] {
  const { t, guildId } = ctx;
  const channelIds = [...listLockedChannels(ctx), ...listChannelsToRestore(ctx, guildId)];
  if (locks.get(ctx, guildId)) return [{ label: t("Locked"), value: t("Whole server") }];
  return channelIds.length > 0 ? [{ label: t("Locked"), value: formatChannels(t, channelIds) }] : [];
}
