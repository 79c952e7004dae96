import {
  day,
  type GuildContext,
  hour,
  localMap,
  localValue,
  type MemberData,
  personalData,
  type SentMessage,
  UserError,
} from "edgewise";
import type { HasStorage } from "edgewise/storage";
import type { Join, JoinLog, Wave } from "./detection.ts";

// All of this is local, so raid mode never waits for Postgres.

/** How long `/raid status` shows the last raid. */
const lifetime = 7 * day;
/** How long a wave is remembered, and so how long someone who was timed out in it stays on hold. */
const waveLifetime = 30 * day;

export interface Raid {
  readonly id: string;
  readonly kind: Wave["kind"] | "manual";
  readonly startedAt: number;
  /** Raid mode is on until then. */
  readonly endsAt: number;
  readonly startedBy?: string;

  /** The moderator who ended it. */
  readonly endedBy?: string;
  /** Staff have called it a false alarm. */
  readonly isStoodDown?: boolean;
  /** Equals `endsAt` once the wave has been queued for release. */
  readonly releasedAt?: number;
  readonly joined: number;
  readonly newAccounts: number;
  readonly timedOut: number;
  readonly banned: number;
  /** Staff have been alerted, or there was no way to. */
  readonly isAnnounced?: boolean;
  readonly alert?: SentMessage;
  readonly inviteProblem?: string;
  readonly timeoutProblem?: string;
}

export interface WaveMember extends Omit<Join, "isDuringRaid"> {
  readonly raidId: string;
  /** `banning` is from when staff confirm the ban until Discord reports it. */
  readonly status: "held" | "released" | "left" | "banning" | "banned";
  readonly wasTimedOut?: boolean;
}

export const joinLog = localValue<JoinLog>("raids.joins", { lifetime: 6 * hour });
export const raids = localMap<Raid>("raids.raids", { lifetime: waveLifetime });
export const latestRaidId = localValue<string>("raids.latest", { lifetime });
/** By user ID. Someone who joins in two raids belongs to the later one. */
export const waveMembers = localMap<WaveMember>("raids.wave", { lifetime: waveLifetime });
/** When each member who failed the join gate joined, until the gate has dealt with them. */
export const stoppedAtGate = localMap<number>("raids.at-gate", { lifetime });

const kept = "Raid protection keeps a record of recent joins for up to 30 days.";
export const memberData: MemberData = {
  records: {
    recentJoin: { kept, read: (ctx, userId) => joinLog.get(ctx)?.recent.find(({ id }) => id === userId) },
    raid: personalData.inStorage(waveMembers, { kept }),
    joinGate: personalData.inStorage(stoppedAtGate, { kept }),
  },
};

export function getLatestRaid(ctx: HasStorage): Raid | undefined {
  const id = latestRaidId.get(ctx);
  return id === undefined ? undefined : raids.get(ctx, id);
}

export function requireRaid(ctx: HasStorage, id: string): Raid {
  const raid = raids.get(ctx, id);
  if (!raid) throw new UserError("I no longer have a record of that raid. Use `/massban` or `/undo` instead.");
  return raid;
}

/** Whether raid mode is on now, or was on at the given time. */
export function isActive(raid: Raid, time = Date.now()): boolean {
  return time < raid.endsAt;
}

export function getActiveRaid(ctx: HasStorage, time?: number): Raid | undefined {
  const raid = getLatestRaid(ctx);
  return raid && isActive(raid, time) ? raid : undefined;
}

/** Applies changes to the latest version of a raid, and returns the result. */
export function updateRaid(ctx: HasStorage, known: Raid, change: (raid: Raid) => Partial<Raid>): Raid {
  const before = raids.get(ctx, known.id) ?? known;
  const after = { ...before, ...change(before) };
  if (JSON.stringify(after) !== JSON.stringify(before)) raids.set(ctx, known.id, after);
  return after;
}

export function updateWaveMember(ctx: HasStorage, userId: string, changes: Partial<WaveMember>): void {
  const member = waveMembers.get(ctx, userId);
  if (member) waveMembers.set(ctx, userId, { ...member, ...changes });
}

/** In the order in which they joined. */
export function listWave(ctx: HasStorage, { id }: Raid): WaveMember[] {
  const members = waveMembers.entries(ctx).map(([, member]) => member);
  return members.filter(({ raidId }) => raidId === id).sort((a, b) => a.at - b.at);
}

/** Whether the user joined within the last day as part of a raid that staff haven't called a false alarm. */
export function isInRecentRaid(ctx: GuildContext, userId: string): boolean {
  const member = waveMembers.get(ctx, userId);
  return member !== undefined && member.at > Date.now() - day && !raids.get(ctx, member.raidId)?.isStoodDown;
}
