import { createdAt, type EventHandlers, type GuildContext, type GuildEvent, hour, minute } from "edgewise";
import { scheduleInBackground } from "edgewise/jobs";
import { getJoinTime, isTimedOut } from "edgewise/members";
import { addJoin, emptyJoinLog, findWave, type Join, type Wave } from "./detection.ts";
import { gateQueue } from "./gate.ts";
import { checkAtGate } from "./gate-checks.ts";
import { addToWave, queueMembers, scheduleUpdate, startRaid } from "./raid-mode.ts";
import { detectionSettings, gateSettings, raidModeSettings } from "./settings.ts";
import {
  getActiveRaid,
  getLatestRaid,
  isActive,
  joinLog,
  raids,
  stoppedAtGate,
  updateRaid,
  updateWaveMember,
  waveMembers,
} from "./store.ts";
import { wasTimedOutSince } from "./wave.ts";

// After a false alarm or a surge, the same crowd keeps coming. These pauses give the usual rate time to catch up.
const pauseAfterStandDown = 30 * minute;
const pauseAfterSurge = hour;

/** Every handler is synchronous, so a member is on hold before any other feature hears that they joined. */
export const events: EventHandlers = {
  memberAdd(ctx, event) {
    if (event.user.bot) return;
    // After an outage, events arrive all at once. Discord's own time shows how far apart they really were.
    const at = getJoinTime(event.user) ?? event.at;
    watchForWave(ctx, event, at);
    if (!checkAtGate(ctx.settings.get(gateSettings), event.user, at)) return;
    stoppedAtGate.set(ctx, event.user.id, at);
    scheduleInBackground(ctx, (ctx) => gateQueue.add(ctx, [event.user.id]));
  },
  // Lifting someone's timeout after the raid, in any way, also ends their hold.
  memberUpdate(ctx, { user }) {
    const member = waveMembers.get(ctx, user.id);
    const raid = member?.status === "held" ? raids.get(ctx, member.raidId) : undefined;
    if (member && raid && !isActive(raid) && !wasTimedOutSince(user, member.at)) queueMembers(ctx, [member]);
  },
  memberRemove(ctx, { user }) {
    if (waveMembers.get(ctx, user.id)?.status === "held") updateWaveMember(ctx, user.id, { status: "left" });
  },
  banAdd(ctx, { user }) {
    const member = waveMembers.get(ctx, user.id);
    const raid = member && member.status !== "banned" && raids.get(ctx, member.raidId);
    if (!raid) return;
    updateWaveMember(ctx, user.id, { status: "banned" });
    updateRaid(ctx, raid, ({ banned }) => ({ banned: banned + 1 }));
    scheduleUpdate(ctx, raid);
  },
};

function watchForWave(ctx: GuildContext, { user }: GuildEvent<"memberAdd">, at: number): void {
  const settings = ctx.settings.get(detectionSettings);
  const running = getActiveRaid(ctx, at);
  const isNewAccount = at - createdAt(user.id) < settings.newAccountAge;
  const isDuringRaid = running && running.kind !== "surge";
  const join: Join = { id: user.id, name: user.username, at, isNewAccount, isDuringRaid };
  const log = addJoin(joinLog.get(ctx) ?? emptyJoinLog, join);
  joinLog.set(ctx, log);

  const wave = settings.detect ? findWave(log, at, settings) : undefined;
  if (wave && isWorthReporting(ctx, wave, at)) {
    const endsAt = at + ctx.settings.get(raidModeSettings).duration;
    startRaid(ctx, { kind: wave.kind, startedAt: at, endsAt }, running ? [join] : wave.joins);
  } else if (running) {
    addToWave(ctx, running, [join]);
  } else if (isTimedOut(user.member)) {
    // Leaving and rejoining doesn't get someone out of an earlier wave while their timeout lasts.
    updateWaveMember(ctx, user.id, { status: "held" });
  } else {
    waveMembers.delete(ctx, user.id);
  }
}

function isWorthReporting(ctx: GuildContext, { kind }: Wave, at: number): boolean {
  const latest = getLatestRaid(ctx);
  if (!latest) return true;
  // This is a late event from before staff ended the raid.
  if (latest.endedBy && at < latest.endsAt) return false;
  if (latest.isStoodDown && at < latest.endsAt + pauseAfterStandDown) return false;
  return kind === "raid" || latest.kind !== "surge" || at >= latest.endsAt + pauseAfterSurge;
}
