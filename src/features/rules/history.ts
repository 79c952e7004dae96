import { clip, day, displayName, type GuildContext, localMap } from "edgewise";
import type { RunState } from "./run.ts";

const maxRunsKept = 20;
const maxNoteLength = 300;

export interface PastRun {
  readonly id: string;
  readonly at: number;
  readonly userId: string;
  readonly userName: string;
  /** `skipped` means that the run did nothing: it was over a limit, or in a channel that its author can't see. */
  readonly outcome: "done" | "waiting" | "failed" | "stopped" | "skipped";
  /** A summary of each finished step, in Discord markdown. */
  readonly done: readonly string[];
  readonly problem?: string;
}

/** Recent runs by rule ID, newest first. They are stored in the object, so that a run never queries Postgres. */
export const history = localMap<PastRun[]>("rules.history", { lifetime: 30 * day });

export function getRecentRuns(ctx: GuildContext, ruleId: string): PastRun[] {
  return history.get(ctx, ruleId) ?? [];
}

export function recordRun(ctx: GuildContext, state: RunState, outcome: PastRun["outcome"], problem?: string): void {
  const others = getRecentRuns(ctx, state.ruleId).filter(({ id }) => id !== state.id);
  // Keep one entry for consecutive skips, so that a flood does not push out the runs that did something.
  if (outcome === "skipped" && others[0]?.outcome === "skipped") return;
  const done = state.done.filter(Boolean).map((note) => clip(note, maxNoteLength));
  const { id, startedAt: at, happening: event } = state;
  const run = { id, at, userId: event.user.id, userName: displayName(event.user), outcome, done, problem };
  history.set(ctx, state.ruleId, [run, ...others].toSorted((a, b) => b.at - a.at).slice(0, maxRunsKept));
}
