import {
  day,
  type GuildContext,
  localMap,
  localValue,
  type MemberData,
  minute,
  persistedMap,
  personalData,
} from "edgewise";
import type { Action } from "./tally.ts";

/** What was taken from someone, so that the owner can give it back. */
export interface Suspension {
  readonly name: string;
  readonly since: number;
  readonly roleIds: readonly string[];
  /** A bot's own role can't be removed, so it loses permissions instead. These are their bits, by role ID. */
  readonly permissions: Readonly<Record<string, string>>;
  /** The owner has given a role back by hand, so roles are no longer removed again. */
  readonly isLifted?: boolean;
}

interface Tally {
  readonly actions: readonly Action[];
  /** The owner has dealt with everything before this time, including entries that haven't been read yet. */
  readonly since?: number;
}

// All three are keyed by user ID.
export const suspensions = persistedMap<Suspension>("anti-nuke.suspensions");
export const tallies = localMap<Tally>("anti-nuke.tallies", { lifetime: day });
export const recentlyReported = localMap<true>("anti-nuke.reported", { lifetime: 10 * minute });

/** When anti-nuke was turned on. Entries from before then can still be waiting to be read. */
export const activeSince = localValue<number>("anti-nuke.since");

const kept = "Members can't delete their moderation history.";
export const memberData: MemberData = {
  records: {
    removedRoles: personalData.inPersisted(suspensions, { kept }),
    recentActions: personalData.inStorage(tallies, { kept }),
  },
};

/** Gives someone a clean slate from this time on. */
export function forgive(ctx: GuildContext, userId: string, since: number): void {
  const actions = tallies.get(ctx, userId)?.actions.filter(({ at }) => at >= since) ?? [];
  tallies.set(ctx, userId, { actions, since });
  recentlyReported.delete(ctx, userId);
}
