// Takes over the state that release 8d577c1 left in a server's object.
import { type GuildContext, localMap } from "edgewise";
import { type MemberStateMigration, takeEntries } from "edgewise/members";
import { getRemainingSteps, skipStep } from "./priority.ts";
import type { RunState } from "./run.ts";
import { describeInterruption } from "./steps.ts";
import { featureId } from "./store.ts";

const voiceSessions = localMap<{ channelId: string; since: number }>("rules.voice");
const screening = localMap<true>("rules.screening");

export const migrateMemberState: MemberStateMigration = {
  voice: (ctx) =>
    takeEntries(ctx, voiceSessions).map(([userId, { channelId, since }]) => ({ userId, channelId, joinedAt: since })),
  screening(ctx) {
    const userIds = takeEntries(ctx, screening).map(([userId]) => userId);
    // The list was not updated while rules were off.
    return ctx.settings.isOn(featureId) ? userIds : [];
  },
};

/** The release set `isCommitted` on a run while it was in a step that must not run twice. */
export function skipCommittedStep(ctx: GuildContext, state: RunState & { isCommitted?: boolean }): void {
  const [step] = state.isCommitted ? getRemainingSteps(state) : [];
  if (!step) return;
  state.isCommitted = undefined;
  skipStep(state, step, describeInterruption(ctx.t));
}
