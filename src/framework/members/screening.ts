import type { GuildContext } from "../context.ts";
import { toPerson } from "../events/event-user.ts";
import type { Tracker } from "../events/tracker.ts";
import { type LocalMap, localMap } from "../storage/local.ts";
import { day } from "../text/duration.ts";
import type { MemberRecord } from "./data.ts";
import { oncePerObject } from "./migration.ts";

/** The new members who have yet to accept the server's rules. Discord's update does not say that they just did. */
const table = localMap<true>("members.screening", { lifetime: 30 * day });

const migrate = oncePerObject((ctx) => {
  for (const feature of ctx.bot.features) {
    for (const userId of feature.migrateMemberState?.screening?.(ctx) ?? []) table.set(ctx, userId, true);
  }
});

function openTable(ctx: GuildContext): LocalMap<true> {
  migrate(ctx);
  return table;
}

/** Returns whether they were in screening. */
function removeFromScreening(ctx: GuildContext, userId: string): boolean {
  if (!openTable(ctx).get(ctx, userId)) return false;
  table.delete(ctx, userId);
  return true;
}

/** Whether the member is in screening, for `/mydata`. */
export const screeningRecord: MemberRecord = {
  read: (ctx, userId) => openTable(ctx).get(ctx, userId),
  erase: (ctx, userId) => void removeFromScreening(ctx, userId),
};

export const screeningTracker: Tracker = {
  inputs: ["memberAdd", "memberUpdate", "memberRemove"],
  outputs: ["memberAdmitted"],
  track(ctx, { kind, data }) {
    if (kind === "memberRemove") removeFromScreening(ctx, data.user.id);
    if ((kind !== "memberAdd" && kind !== "memberUpdate") || data.user.bot) return [];
    if (data.member.pending) {
      if (kind === "memberAdd") openTable(ctx).set(ctx, data.user.id, true);
      return [];
    }
    const afterScreening = removeFromScreening(ctx, data.user.id) && kind === "memberUpdate";
    if (kind === "memberUpdate" && !afterScreening) return [];
    return [{ kind: "memberAdmitted", data: { user: toPerson(data.user, data.member), afterScreening } }];
  },
  updateExisting(ctx, { kind, data }) {
    if (kind === "memberRemove" || (kind === "memberUpdate" && !data.member.pending)) {
      removeFromScreening(ctx, data.user.id);
    }
  },
};
