import { clip, day, displayName, type GuildContext, localMap } from "../../framework/index.ts";
import type { RunState } from "./run.ts";

const runsKept = 20;
const maxNoteLength = 300;

export interface PastRun {
  readonly id: string;
  readonly at: number;
  readonly userId: string;
  readonly userName: string;
  /** `skipped` did nothing: it was over a limit, or where its author can't see. */
  readonly outcome: "done" | "waiting" | "failed" | "stopped" | "skipped";
  /** What each step did, in Discord's markdown. */
  readonly done: readonly string[];
  readonly problem?: string;
}

/** By rule, newest first. They stay in the object, so that a run costs no query. */
export const history = localMap<PastRun[]>("rules.history", { lifetime: 30 * day });

export function recentRuns(ctx: GuildContext, ruleId: string): PastRun[] {
  return history.get(ctx, ruleId) ?? [];
}

export function record(ctx: GuildContext, state: RunState, outcome: PastRun["outcome"], problem?: string): void {
  const others = recentRuns(ctx, state.ruleId).filter(({ id }) => id !== state.id);
  // A flood leaves one line, and does not push out the runs that did something.
  if (outcome === "skipped" && others[0]?.outcome === "skipped") return;
  const done = state.done.filter(Boolean).map((note) => clip(note, maxNoteLength));
  const { user } = state.happening;
  const run = {
    id: state.id,
    at: state.startedAt,
    userId: user.id,
    userName: displayName(user),
    outcome,
    done,
    problem,
  };
  history.set(ctx, state.ruleId, [run, ...others].toSorted((a, b) => b.at - a.at).slice(0, runsKept));
}
