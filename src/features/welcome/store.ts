import { day, displayName, type GuildContext, hour, localMap, localValue, type Person } from "edgewise";
import type { Pace } from "./pace.ts";

/** A welcome that can't be posted within this time is dropped. */
export const maxWelcomeDelay = hour;

export interface Newcomer {
  readonly id: string;
  /** The name that the server shows for them. */
  readonly name: string;
  readonly username?: string;
}

export interface Draft {
  readonly id: string;
  readonly newcomers: readonly Newcomer[];
}

/** The members whose welcome is on hold until they pass screening. */
export const deferred = localMap<true>("welcome.deferred", { lifetime: 30 * day });
export const waiting = localMap<Newcomer>("welcome.waiting");
/** Keeps someone who leaves and rejoins repeatedly from being welcomed each time. */
export const recentlyWelcomed = localMap<true>("welcome.recent", { lifetime: hour });
/**
 * The message being sent, so that a retry sends the same one and Discord posts it only once. It can't be a job step,
 * because each new join starts a new run of the job.
 */
export const draft = localValue<Draft>("welcome.draft", { lifetime: maxWelcomeDelay });
/** Why the last welcome could not be posted, for `/status`. */
export const lastProblem = localValue<string>("welcome.problem", { lifetime: maxWelcomeDelay });
export const pace = localValue<Pace>("welcome.pace");

export function toNewcomer(person: Person): Newcomer {
  return { id: person.id, name: displayName(person), username: person.username };
}

export function countWaiting(ctx: GuildContext): number {
  return waiting.entries(ctx).length + (draft.get(ctx)?.newcomers.length ?? 0);
}
