import * as z from "zod";
import { DiscordError, isDiscordBlock } from "../../platform/discord/errors.ts";
import type { GuildContext, PlanContext } from "../context.ts";
import { reportFailure } from "../errors/failure.ts";
import { UserError } from "../errors/user-error.ts";
import type { StatusLine } from "../health/status.ts";
import { localMap, localValue } from "../storage/local.ts";
import { hour, second } from "../text/duration.ts";
import { type Job, type JobContext, job, staggerAcrossGuilds } from "./job.ts";

export interface WorkQueueDeclaration {
  /** Of its job and its storage, so it never changes. */
  readonly name: string;
  /** The servers that may have work. Cron looks in on them, in case a timer was lost. */
  servers(ctx: PlanContext): Promise<string[]>;
  /** The most calls to Discord and Postgres that one key takes. */
  callsPerKey(ctx: GuildContext): number;
  /** Runs at least once for each key, also while the feature is off. Throw to have the key tried again. */
  work(ctx: JobContext, key: string): Promise<void>;
}

export interface WorkQueue {
  /** List it in the manifest. */
  readonly job: Job;
  /**
   * Stores the keys at once, then arms the job. Returns no promise if all were in the queue already.
   * A key that is being worked on gets another turn.
   */
  add(ctx: GuildContext, keys: readonly string[]): Promise<void> | undefined;
  size(ctx: GuildContext): number;
  /** For `/status`: how many wait, and why if they are stuck. */
  status(ctx: GuildContext, label: string): StatusLine;
}

/** Cloudflare's Free plan allows a run 50 outside calls. The rest are for retries. */
const callsPerRun = 35;
const firstRetryDelay = second;
const longestRetryDelay = hour;

/** Many small pieces of work, such as one for each member, done a few at a time. A key that fails blocks no other. */
export function workQueue({ name, servers, callsPerKey, work }: WorkQueueDeclaration): WorkQueue {
  const waiting = localMap<{ since: number; problem?: string; wasRefused?: boolean; begun?: true }>(name);
  /** When the keys that failed get their next turn. The job's own back-off won't do, since each new key resets it. */
  const backOff = localValue<{ rounds: number; until: number }>(`${name}.back-off`);

  async function workOff(ctx: JobContext): Promise<Date | undefined> {
    const earlier = backOff.get(ctx);
    const mayRetry = (earlier?.until ?? 0) <= Date.now();
    const batch = waiting
      .entries(ctx)
      .filter(([, { problem }]) => mayRetry || !problem)
      .toSorted(([, a], [, b]) => Number("problem" in a) - Number("problem" in b) || a.since - b.since)
      .slice(0, Math.max(1, Math.floor(callsPerRun / callsPerKey(ctx))));
    const failures: unknown[] = [];
    let hasRecovered = false;
    let hasNewOutage = false;
    for (const [key, entry] of batch) {
      try {
        waiting.set(ctx, key, { ...entry, begun: true });
        await work(ctx, key);
        if (waiting.get(ctx, key)?.begun) waiting.delete(ctx, key);
        hasRecovered ||= entry.problem !== undefined;
      } catch (error) {
        // No fault of this key's, and every other key would fail in the same way.
        if (isDiscordBlock(error)) throw error;
        failures.push(error);
        hasNewOutage ||= entry.problem === undefined && !isRefused(error);
        // This key has got as far as it can, so the others that the outage held up should not wait any longer.
        hasRecovered ||= entry.problem !== undefined && !entry.wasRefused && isRefused(error);
        const wasRefused = entry.wasRefused || isRefused(error);
        waiting.set(ctx, key, { since: Date.now(), problem: reportFailure(ctx, error), wasRefused });
      }
    }

    const left = waiting.entries(ctx).map(([, entry]) => entry);
    if (hasRecovered || left.length === 0) {
      if (earlier) backOff.delete(ctx);
    } else if (hasNewOutage || (failures.length > 0 && mayRetry)) {
      // A new key that met a brief outage should not wait as long as those that have been refused for hours.
      const rounds = hasNewOutage ? 0 : (earlier?.rounds ?? 0);
      const delay = Math.min(firstRetryDelay * 2 ** rounds, longestRetryDelay);
      backOff.set(ctx, { rounds: rounds + 1, until: Date.now() + delay });
    }

    if (left.length === 0) return undefined;
    // Backing off would make those wait who have not had their turn.
    if (hasRecovered || left.some(({ problem }) => !problem)) return new Date();
    if (failures.length > 0) throw failures[0];
    return new Date(backOff.get(ctx)?.until ?? Date.now());
  }

  const worker = job({
    name,
    payload: z.object({}),
    plan: async (ctx) => staggerAcrossGuilds(await servers(ctx)),
    run: workOff,
  });

  return {
    job: worker,
    add(ctx, keys) {
      let hasFresh = false;
      for (const key of keys) {
        const entry = waiting.get(ctx, key);
        // Work that has begun may have looked too early. Its run sees this, and arming would reset a back-off.
        if (!entry || entry.begun) waiting.set(ctx, key, { since: Date.now() });
        hasFresh ||= !entry;
      }
      return hasFresh ? worker.schedule(ctx, {}) : undefined;
    },
    size: (ctx) => waiting.entries(ctx).length,
    status(ctx, label) {
      const entries = waiting.entries(ctx).map(([, entry]) => entry);
      const count = entries.length;
      const problem = entries.find((entry) => entry.problem)?.problem;
      const value = problem
        ? ctx.t("{count} waiting. ⚠️ {problem}", { count, problem })
        : ctx.t("{count} waiting", { count });
      return { label, value };
    },
  };
}

/** Trying again helps only once an admin has changed something. */
function isRefused(error: unknown): boolean {
  return error instanceof UserError || (error instanceof DiscordError && !error.isPassing);
}
