import type { AppContext, GuildContext } from "../../framework/context.ts";
import { reportServer } from "../../framework/health/reports.ts";
import { addCount } from "../../framework/health/status.ts";
import type { Run, RunCount, Tally } from "../../framework/services/tally.ts";
import { localValue } from "../../framework/storage/local.ts";
import { minute, second } from "../../framework/text/duration.ts";
import { lastDatabaseContact } from "../../platform/database/client.ts";
import type { Alarm } from "./alarm.ts";

/** A reply waits for every write before it, so a count is written just after. */
const writeDelayMs = 20;
/** Gathers a burst into one report, and comes before the idle object is put to sleep. */
const reportDelayMs = 5 * second;
const retryDelayMs = minute;

const tallied = localValue<RunCount[]>("tally");
const reportDueAt = localValue<number>("tally-report");

type Services = AppContext & Pick<GuildContext, "guildId" | "storage">;

/** Counts in the guild object's storage. Its alarm passes the totals on, so no reply waits for that. */
export class StoredTally implements Tally {
  readonly #ctx: Services;
  readonly #alarm: Alarm;
  #unwritten: RunCount[] | undefined;

  constructor(ctx: Services, alarm: Alarm) {
    this.#ctx = ctx;
    this.#alarm = alarm;
  }

  add(run: Run): void {
    if (!this.#unwritten) setTimeout(() => this.#write(), writeDelayMs);
    this.#unwritten = addCount(this.counts(), run, 1);
  }

  counts(): RunCount[] {
    return this.#unwritten ?? tallied.get(this.#ctx) ?? [];
  }

  /** For the alarm. */
  async reportIfDue(): Promise<void> {
    const dueAt = reportDueAt.get(this.#ctx);
    if (dueAt === undefined) return;
    if (dueAt > Date.now()) return this.#alarm.ringBy(dueAt);
    // First, so that what is counted during the call plans a report of its own.
    reportDueAt.delete(this.#ctx);
    try {
      await reportServer.call(this.#ctx, {
        guildId: this.#ctx.guildId,
        totals: this.counts(),
        database: lastDatabaseContact(),
      });
    } catch (error) {
      this.#ctx.log.warn("Could not report the counts", { error });
      this.#reportIn(retryDelayMs);
    }
  }

  #write(): void {
    tallied.set(this.#ctx, this.counts());
    this.#unwritten = undefined;
    if (this.#ctx.config.METRICS_TOKEN && !reportDueAt.get(this.#ctx)) this.#reportIn(reportDelayMs);
  }

  #reportIn(delay: number): void {
    const dueAt = Date.now() + delay;
    reportDueAt.set(this.#ctx, dueAt);
    this.#alarm.ringBy(dueAt);
  }
}
