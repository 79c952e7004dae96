import { callsLeft } from "../../platform/call-budget.ts";
import type { Awaitable, GuildContext } from "../context.ts";
import type { Member } from "../entities.ts";
import type { WorkQueue } from "../jobs/work-queue.ts";
import { localValue } from "../storage/local.ts";
import { second } from "../text/duration.ts";
import { fetchMemberPage } from "./fetch.ts";

/** Limits a run's CPU time: a page has up to 1,000 members. */
const maxPagesPerRun = 5;
/** Enough for one page with its retries, and for what its visitor may fetch. */
const callsPerPage = 10;
/** Paging pauses while the queue is longer than this, so the queue never holds a whole server. */
const maxQueueLength = 200;
/** About the pace at which Discord lets roles be changed. */
const pausePerKey = second;

/**
 * Calls `visitPage`, which returns whether more pages follow, as often as fits in one run.
 * Returns when to continue, or nothing after the last page.
 */
export async function visitPages(
  ctx: GuildContext,
  queue: WorkQueue | undefined,
  visitPage: () => Promise<boolean>,
): Promise<Date | undefined> {
  for (let pages = 0; pages < maxPagesPerRun && callsLeft() >= callsPerPage; pages++) {
    const waiting = queue?.size(ctx) ?? 0;
    if (waiting > maxQueueLength) return new Date(Date.now() + waiting * pausePerKey);
    if (!(await visitPage())) return undefined;
  }
  return new Date();
}

interface ScanProgress<T> {
  readonly version: string;
  readonly result: T;
  readonly isComplete: boolean;
}

interface ScanOptions<T> {
  /** Identifies what the members are compared with. The scan starts over when it changes. */
  readonly version: string;
  readonly initial: T;
  /** The queue that `visit` adds to, if any. The scan pauses while it is long. */
  readonly queue?: WorkQueue;
  /** Returns the result so far, with this page included. It must be JSON. */
  visit(result: T, members: Member[]): Awaitable<T>;
}

export interface MemberScan<T> {
  /** Reads a few more pages. `resumeAt` says when to call again, and is `undefined` once the scan is complete. */
  advance(ctx: GuildContext, options: ScanOptions<T>): Promise<{ result: T; resumeAt: Date | undefined }>;
  get(ctx: GuildContext): ScanProgress<T> | undefined;
  /** Makes the next `advance` start over. Until then, a complete scan keeps returning its result. */
  reset(ctx: GuildContext): void;
}

/**
 * Computes a result over all members of a server, a few pages at a time, and saves its progress after each page.
 * Unlike `memberSweep`, it has no job of its own.
 *
 * @example
 * const scan = memberScan<number>("census.scan", { lifetime: hour });
 * const visit = (count: number, members: Member[]) => count + members.length;
 * const { result, resumeAt } = await scan.advance(ctx, { version: "1", initial: 0, visit });
 */
export function memberScan<T>(slot: string, options: { readonly lifetime?: number } = {}): MemberScan<T> {
  const saved = localValue<ScanProgress<T> & { readonly after?: string }>(slot, options);
  return {
    async advance(ctx, { version, initial, queue, visit }) {
      const earlier = saved.get(ctx);
      const resumed = earlier?.version === version ? earlier : undefined;
      if (resumed?.isComplete) return { result: resumed.result, resumeAt: undefined };
      let result = resumed ? resumed.result : initial;
      let after = resumed?.after;
      const resumeAt = await visitPages(ctx, queue, async () => {
        const page = await fetchMemberPage(ctx, after);
        result = await visit(result, page.members);
        after = page.next;
        saved.set(ctx, { version, result, after, isComplete: after === undefined });
        return after !== undefined;
      });
      return { result, resumeAt };
    },
    get: saved.get,
    reset: saved.delete,
  };
}
