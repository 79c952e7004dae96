import { button, type GuildContext, job, type Message, memoryValue, minute, row, second } from "edgewise";
import { isTransient } from "edgewise/errors";
import { scheduleInBackground } from "edgewise/jobs";
import * as z from "zod";
import { publishAlert } from "./alert.ts";
import { banWaveButton } from "./ban.ts";
import type { Join } from "./detection.ts";
import { syncInvites } from "./invites.ts";
import {
  getActiveRaid,
  isActive,
  joinLog,
  latestRaidId,
  listWave,
  type Raid,
  raids,
  requireRaid,
  updateRaid,
  updateWaveMember,
  type WaveMember,
  waveMembers,
} from "./store.ts";
import { buildRaidEmbed } from "./views.ts";
import { getDueTimeout, waveQueue } from "./wave.ts";

// Changes to a raid are synchronous, and only write its record. A job then brings Discord in line with the record.

/** The alert is edited at most this often. */
const updateInterval = 3 * second;

const getUpdates = memoryValue(() => ({ scheduled: new Set<string>(), lastAt: 0 }));

type RaidStart = Pick<Raid, "kind" | "startedAt" | "endsAt" | "startedBy">;

/** Starts raid mode with these joins as its wave. If it was on already, it is extended, and a surge becomes a raid. */
export function startRaid(ctx: GuildContext, start: RaidStart, joins: readonly Join[]): Raid {
  const running = getActiveRaid(ctx, start.startedAt);
  const raid = running
    ? updateRaid(ctx, running, ({ kind, endsAt }) => ({
        kind: kind === "surge" ? start.kind : kind,
        endsAt: Math.max(endsAt, start.endsAt),
      }))
    : createRaid(ctx, start);
  if (running && running.kind !== raid.kind) {
    const due = listWave(ctx, raid).filter((member) => getDueTimeout(ctx, raid, member));
    queueMembers(ctx, due);
  }
  return addToWave(ctx, raid, joins);
}

function createRaid(ctx: GuildContext, start: RaidStart): Raid {
  const raid = { ...start, id: crypto.randomUUID(), joined: 0, newAccounts: 0, timedOut: 0, banned: 0 };
  raids.set(ctx, raid.id, raid);
  latestRaidId.set(ctx, raid.id);
  return raid;
}

export function addToWave(ctx: GuildContext, raid: Raid, joins: readonly Join[]): Raid {
  const firstJoins = joins.filter(({ id }) => waveMembers.get(ctx, id)?.raidId !== raid.id);
  const members = joins.map(({ id, name, at, isNewAccount }): WaveMember => {
    const earlier = waveMembers.get(ctx, id);
    const wasTimedOut = earlier?.raidId === raid.id && earlier.wasTimedOut;
    return { id, name, at, isNewAccount, raidId: raid.id, status: "held", wasTimedOut };
  });
  for (const member of members) waveMembers.set(ctx, member.id, member);
  // Events can arrive after the raid has ended, and then nothing else would release these members.
  const due = members.filter((member) => !isActive(raid) || getDueTimeout(ctx, raid, member));
  queueMembers(ctx, due);
  scheduleUpdate(ctx, raid);
  return updateRaid(ctx, raid, ({ joined, newAccounts }) => ({
    joined: joined + firstJoins.length,
    newAccounts: newAccounts + firstJoins.filter(({ isNewAccount }) => isNewAccount).length,
  }));
}

/** Ends raid mode early. Standing down also lifts its timeouts, even if the raid is already over. */
export function endRaid(ctx: GuildContext, raid: Raid, userId: string, { isStoodDown = false } = {}): Raid {
  // Otherwise the next join would find the same wave again.
  const log = isActive(raid) && joinLog.get(ctx);
  if (log) joinLog.set(ctx, { ...log, recent: [] });
  scheduleUpdate(ctx, raid);
  const endsAt = Math.min(raid.endsAt, Date.now());
  return updateRaid(ctx, raid, () => ({ endsAt, endedBy: userId, isStoodDown, releasedAt: undefined }));
}

export function queueMembers(ctx: GuildContext, members: readonly { readonly id: string }[]): void {
  const userIds = members.map(({ id }) => id);
  scheduleInBackground(ctx, (ctx) => waveQueue.add(ctx, userIds));
}

/** However many joins call this, it schedules one run at a time. */
export function scheduleUpdate(ctx: GuildContext, { id }: Raid): void {
  const { scheduled, lastAt } = getUpdates(ctx);
  if (scheduled.has(id)) return;
  scheduled.add(id);
  const dueAt = new Date(Math.max(Date.now(), lastAt + updateInterval));
  scheduleInBackground(ctx, (ctx) => updateJob.schedule(ctx, { id }, dueAt));
}

export const updateJob = job({
  name: "raids.update",
  payload: z.object({ id: z.string() }),
  key: ({ id }) => id,
  retry: { attempts: Number.POSITIVE_INFINITY, backoff: { max: minute }, shouldRetry: isTransient, alertAfter: false },
  async run(ctx, { id }): Promise<Date | undefined> {
    const updates = getUpdates(ctx);
    updates.scheduled.delete(id);
    updates.lastAt = Date.now();
    const raid = raids.get(ctx, id);
    if (!raid) return undefined;
    const wasActive = isActive(raid);
    if (!wasActive) releaseWave(ctx, raid);
    const isQueueBusy = waveQueue.size(ctx) > 0;
    try {
      await syncInvites(ctx);
    } finally {
      const current = requireRaid(ctx, id);
      await publishAlert(ctx, current, buildRaidMessage(ctx, current));
    }
    if (isQueueBusy) return new Date(Date.now() + updateInterval);
    return wasActive ? new Date(raid.endsAt) : undefined;
  },
});

function releaseWave(ctx: GuildContext, raid: Raid): void {
  if (raid.releasedAt === raid.endsAt) return;
  updateRaid(ctx, raid, ({ endsAt }) => ({ releasedAt: endsAt }));
  // After a false alarm, that includes anyone whose ban failed or was skipped.
  const due = listWave(ctx, raid).filter(({ status }) => (raid.isStoodDown ? status !== "banned" : status === "held"));
  for (const { id, status } of due) if (status === "banning") updateWaveMember(ctx, id, { status: "held" });
  queueMembers(ctx, due);
}

/** The alert, which is also the reply of `/raid status`. */
export function buildRaidMessage(ctx: GuildContext, raid: Raid): Message {
  const { t } = ctx;
  const { id, joined, banned, isStoodDown } = raid;
  const buttons = [
    banWaveButton.view(ctx, { id }, { label: t("Ban the wave"), style: "danger", disabled: banned >= joined }),
    standDownButton.view(ctx, { id }, { label: t("Stand down") }),
  ];
  return { embeds: [buildRaidEmbed(ctx, raid)], components: isStoodDown ? [] : [row(...buttons)] };
}

export const standDownButton = button({
  name: "raids.stand-down",
  permissions: ["ModerateMembers"],
  grantedWith: ["untimeout"],
  setsUp: true,
  private: true,
  state: z.object({ id: z.string() }),
  run(ctx, { id }): string {
    const raid = requireRaid(ctx, id);
    if (raid.isStoodDown) return ctx.t("Someone has already stood down from this raid.");
    endRaid(ctx, raid, ctx.user.id, { isStoodDown: true });
    return ctx.t(
      "✅ Standing down. I'm lifting this raid's timeouts and giving out the join roles and welcomes that were held. To reverse bans, use `/undo`.",
    );
  },
});
