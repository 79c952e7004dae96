import type { AppContext, GuildContext } from "../../framework/context.ts";
import { reportServer } from "../../framework/health/reports.ts";
import { addCount } from "../../framework/health/status.ts";
import type { Run, RunCount, Tally } from "../../framework/services/tally.ts";
import { localValue } from "../../framework/storage/local.ts";
import { minute, second } from "../../framework/text/duration.ts";
import { lastDatabaseContact } from "../../platform/database/client.ts";
import type { Alarm } from "./alarm.ts";

/** A reply waits for all earlier storage writes, so the counts are written just after it. */
const writeDelayMs = 20;
/** Long enough to gather a burst into one report, and short enough that the idle object is still in memory. */
const reportDelayMs = 5 * second;
const retryDelayMs = minute;

const storedCounts = localValue<RunCount[]>("tally");
const reportDueAt = localValue<number>("tally-report");

type Services = AppContext & Pick<GuildContext, "guildId" | "storage">;

/** Counts runs in the guild object's storage. The alarm reports the totals for `/metrics`, so no reply waits for that. */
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
    return this.#unwritten ?? storedCounts.get(this.#ctx) ?? [];
  }

  /** For the alarm. */
  async reportIfDue(): Promise<void> {
    const dueAt = reportDueAt.get(this.#ctx);
    if (dueAt === undefined) return;
    if (dueAt > Date.now()) return this.#alarm.ringBy(dueAt);
    // Clear it first, so that anything counted during the call schedules its own report.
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
    storedCounts.set(this.#ctx, this.counts());
    this.#unwritten = undefined;
    if (this.#ctx.config.METRICS_TOKEN && !reportDueAt.get(this.#ctx)) this.#reportIn(reportDelayMs);
  }

  #reportIn(delay: number): void {
    const dueAt = Date.now() + delay;
    reportDueAt.set(this.#ctx, dueAt);
    this.#alarm.ringBy(dueAt);
  }
}
