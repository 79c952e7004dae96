import { type GuildContext, type JobContext, type Member, minute, reportFailure, workQueue } from "edgewise";
import { isTransient } from "edgewise/errors";
import {
  assertBotHasPermissions,
  computePermissions,
  fetchMember,
  fetchRoleHierarchyForRun,
  isTimedOut,
  releaseMember,
} from "edgewise/members";
import {
  type CaseSource,
  getCase,
  isProtected,
  isStaff,
  moderateAutomatically,
  reverseCase,
} from "../moderation/index.ts";
import { featureId, raidModeSettings } from "./settings.ts";
import { isActive, type Raid, raids, updateRaid, updateWaveMember, type WaveMember, waveMembers } from "./store.ts";

/** All raids are one source, so that `/undo` lists it once and its `period` picks the raid. */
export function getRaidSource({ t }: GuildContext): CaseSource {
  return { kind: "raid", key: "raid-mode", name: t("Raid mode") };
}

/**
 * Does whatever is due for one member of a wave. It takes one member at a time, so however large the wave is, it
 * leaves Discord's global rate limit to automod's deletions.
 */
export const waveQueue = workQueue({
  name: "raids.wave-queue",
  retry: { shouldRetry: isTransient, alertAfter: false },
  async work(ctx, userId) {
    const member = waveMembers.get(ctx, userId);
    const raid = member && raids.get(ctx, member.raidId);
    if (!member || !raid) return;
    if (raid.isStoodDown) await liftTimeout(ctx, raid, member);
    else await timeOutIfDue(ctx, raid, member);
    if (!isActive(raid)) await releaseUnlessPunished(ctx, raid, userId);
  },
});

/** How long to time this member out for, if at all. It counts from their join, so a late event gets only the rest. */
export function getDueTimeout({ settings }: GuildContext, raid: Raid, member: WaveMember): number | undefined {
  const { timeout } = settings.get(raidModeSettings);
  if (!timeout || !settings.isOn(featureId) || raid.kind === "surge" || raid.endedBy) return undefined;
  if (!member.isNewAccount || member.wasTimedOut || member.status !== "held") return undefined;
  const remaining = member.at + timeout - Date.now();
  // Rounded up to whole minutes, which is how the case will show it.
  return remaining > 0 ? Math.min(timeout, Math.ceil(remaining / minute) * minute) : undefined;
}

function getCaseId({ raidId, id }: WaveMember): string {
  return `raid/${raidId}/${id}`;
}

async function timeOutIfDue(ctx: JobContext, raid: Raid, member: WaveMember): Promise<void> {
  const duration = getDueTimeout(ctx, raid, member);
  if (!duration) return;
  const id = getCaseId(member);
  try {
    const hierarchy = await fetchRoleHierarchyForRun(ctx);
    assertBotHasPermissions(computePermissions(hierarchy.server, hierarchy.bot), ["ModerateMembers"]);
    const target = await fetchMember(ctx, member.id);
    if (!target || isStaff(ctx, hierarchy, target) || isProtected(ctx, target)) return;
    const details = { id, source: getRaidSource(ctx), reason: ctx.t("Joined during a raid"), duration };
    // The alert has the count. A DM and a log post for each would get the bot flagged and bury the log.
    await moderateAutomatically(ctx, { action: "timeout", target, ...details, notify: false, log: false }, hierarchy);
    if (!getCase(ctx, id)) return;
    updateWaveMember(ctx, member.id, { wasTimedOut: true });
    updateRaid(ctx, raid, ({ timedOut }) => ({ timedOut: timedOut + 1 }));
  } catch (error) {
    if (isTransient(error)) throw error;
    updateRaid(ctx, raid, () => ({ timeoutProblem: reportFailure(ctx, error) }));
  }
}

async function liftTimeout(ctx: JobContext, raid: Raid, member: WaveMember): Promise<void> {
  const entry = getCase(ctx, getCaseId(member));
  if (!entry || entry.voidedAt) return;
  try {
    await reverseCase(ctx, entry, { reason: ctx.t("Staff stood down from the raid"), isMistake: true });
  } catch (error) {
    if (isTransient(error)) throw error;
    updateRaid(ctx, raid, () => ({ timeoutProblem: reportFailure(ctx, error) }));
  }
}

async function releaseUnlessPunished(ctx: GuildContext, raid: Raid, userId: string): Promise<void> {
  const member = waveMembers.get(ctx, userId);
  // One who is already released is included, in case an earlier attempt stopped halfway.
  if (member?.status !== "held" && member?.status !== "released") return;
  const user = await fetchMember(ctx, userId);
  if (!user || (raid.isStoodDown ? isTimedOut(user.member) : wasTimedOutSince(user, member.at))) return;
  if (waveMembers.get(ctx, userId)?.status === "held") updateWaveMember(ctx, userId, { status: "released" });
  await releaseMember(ctx, user);
}

/** Discord keeps the end time of a timeout that has run out, and clears that of one that was lifted. */
export function wasTimedOutSince({ member }: Member, time: number): boolean {
  return Date.parse(member.communication_disabled_until ?? "") > time;
}
