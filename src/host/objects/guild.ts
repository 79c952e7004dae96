import { DurableObject } from "cloudflare:workers";
import type { GuildContext } from "../../framework/context.ts";
import { reportFailure, tryOrLog } from "../../framework/errors/failure.ts";
import { Inbox } from "../../framework/events/inbox.ts";
import { updateHierarchyCache } from "../../framework/guards/hierarchy-events.ts";
import { diagnose } from "../../framework/health/diagnose.ts";
import { listPermissionTips } from "../../framework/health/optional-permissions.ts";
import { answerInGuild } from "../../framework/interactions/dispatch.ts";
import type { Interaction } from "../../framework/interactions/interaction.ts";
import type { JobOutcome } from "../../framework/jobs/job.ts";
import { runJob } from "../../framework/jobs/run.ts";
import { checkMembership, followMembership, markDeleted } from "../../framework/removal/membership.ts";
import type { Answer } from "../../framework/replies/answer.ts";
import { captureResult, runProcedure } from "../../framework/requests/procedure.ts";
import type { Bot } from "../../framework/services/bot.ts";
import type { ProcedureResult } from "../../framework/services/calls.ts";
import type { LocalSql, SqlValue } from "../../framework/services/local-sql.ts";
import type { ScheduledJob } from "../../framework/services/timers.ts";
import { CachedSettings } from "../../framework/settings/guild-settings.ts";
import { clearCachedQueries } from "../../framework/storage/cached-query.ts";
import { connectDatabase } from "../../platform/database/client.ts";
import { claimDatabase } from "../../platform/database/installation.ts";
import { deleteServerRows } from "../../platform/database/server-rows.ts";
import { createDebounce } from "../../platform/debounce.ts";
import type { LinkEvent } from "../../platform/link/protocol.ts";
import { createLock } from "../../platform/lock.ts";
import { createAppContext } from "../app-context.ts";
import type { Env } from "../env.ts";
import { connectCompanion } from "../link/client.ts";
import type { Deletion } from "../removed-servers.ts";
import { connectTimers } from "../timers.ts";
import { Alarm } from "./alarm.ts";
import { DurableTimers } from "./durable-timers.ts";
import { SqlBacklog } from "./event-backlog.ts";
import { SqlCounters } from "./sql-counters.ts";
import { SqlPersisted } from "./sql-persisted.ts";
import { SqlObjectStorage } from "./sql-storage.ts";
import { StoredOutbox } from "./stored-outbox.ts";
import { StoredTally } from "./stored-tally.ts";

type Context = GuildContext & {
  readonly outbox: StoredOutbox;
  readonly counters: SqlCounters;
  readonly tally: StoredTally;
  readonly durableTimers: DurableTimers;
};

/** Runs all feature code for one server. The object's name is the server's ID. */
export abstract class GuildObject extends DurableObject<Env> {
  protected abstract readonly bot: Bot;
  readonly #alarm = new Alarm(this.ctx);
  #backlog = new SqlBacklog(this.ctx.storage.sql, this.#alarm);
  #context: Context | undefined;
  #inbox: Inbox | undefined;

  interact(interaction: Interaction): Promise<Answer> {
    return answerInGuild(
      { ...this.context, interaction: { id: interaction.id, token: interaction.token } },
      interaction,
    );
  }

  /** Returns `false` if the events must be sent again. `connectedAt` identifies the companion's connection. */
  async deliver(events: readonly LinkEvent[], connectedAt: number): Promise<boolean> {
    updateHierarchyCache(this.context, events, connectedAt);
    // These are the first events since the object woke, so resend unconfirmed timers without waiting for the alarm.
    if (!this.#inbox) void this.context.durableTimers.resend();
    const following = followMembership(this.context, events);
    if (following && !(await tryOrLog(this.context, following))) return false;
    return this.#getInbox().deliver(events);
  }

  override async alarm(): Promise<void> {
    this.#alarm.rang();
    const ctx = this.context;
    const flushingCounters = ctx.counters.flushIfDue();
    await Promise.all([
      this.context.durableTimers.resend(),
      this.#getInbox().recover(),
      flushingCounters,
      tryOrLog(ctx, ctx.outbox.flushIfDue(flushingCounters)),
      ctx.tally.reportIfDue(),
    ]);
    this.#backlog.armRecovery();
  }

  runJob(scheduled: ScheduledJob, attempt: number): Promise<JobOutcome> {
    return runJob(this.context, scheduled, attempt);
  }

  runProcedure(name: string, input: unknown): Promise<ProcedureResult> {
    return runProcedure(this.context, name, input);
  }

  /**
   * Picks up outside changes to Postgres, such as a restore. It also flushes the counters and the outbox, for backups.
   * A failure is returned as a message, because a thrown error would lose its class on the way to the Worker.
   */
  async reload(): Promise<string | undefined> {
    try {
      await Promise.all([this.context.counters.reload(), clearCachedQueries(this.context)]);
      await this.context.outbox.flush();
      return undefined;
    } catch (error) {
      return reportFailure(this.context, error);
    }
  }

  diagnose(): Promise<string[]> {
    return diagnose(this.context);
  }

  listPermissionTips(): Promise<string[]> {
    return listPermissionTips(this.context);
  }

  checkMembership(): Promise<ProcedureResult> {
    return captureResult(this.context, () => checkMembership(this.context));
  }

  /** Safe to repeat. The server stays listed as removed until both Postgres and this object are empty. */
  deleteData(): Promise<ProcedureResult> {
    const ctx = this.context;
    return captureResult(ctx, async (): Promise<Deletion> => {
      if (await checkMembership(ctx)) return { refused: "still-a-member" };
      // With another bot's token, every server looks as if this one had been removed from it.
      if ((await ctx.discord.applications.getCurrent()).id !== ctx.config.DISCORD_APPLICATION_ID) {
        ctx.log.warn("The server's data was kept, because DISCORD_TOKEN belongs to another application");
        return { refused: "wrong-token" };
      }
      await claimDatabase(ctx.db, ctx.config.DISCORD_APPLICATION_ID);
      // The lock stops a concurrent flush of the counters from writing rows back.
      const rows = await ctx.lock("counters", async () => {
        const deleted = await deleteServerRows(ctx.db, ctx.bot.serverTables, ctx.guildId);
        ctx.outbox.close();
        await this.#clearStorage();
        return deleted;
      });
      await markDeleted(this.context);
      ctx.log.info("The server's data was deleted", { rows });
      return { rows };
    });
  }

  /** `deleteAll` also drops the tables, so everything that uses them has to be recreated. */
  async #clearStorage(): Promise<void> {
    await this.ctx.storage.deleteAll();
    this.#alarm.rang();
    this.#backlog = new SqlBacklog(this.ctx.storage.sql, this.#alarm);
    this.#inbox = undefined;
    this.#context = this.#createContext();
  }

  #getInbox(): Inbox {
    this.#inbox ??= new Inbox({ ...this.context, timers: this.context.durableTimers }, this.#backlog);
    return this.#inbox;
  }

  protected get context(): Context {
    this.#context ??= this.#createContext();
    return this.#context;
  }

  #createContext(): Context {
    const guildId = this.ctx.id.name;
    if (guildId === undefined) throw new Error("A guild object must be reached by name");
    const { sql } = this.ctx.storage;
    const storage = new SqlObjectStorage(sql);
    const app = createAppContext(this.bot, this.env, storage);
    const basics = { ...app, guildId, log: app.log.with({ guildId }), storage, lock: createLock() };
    const outbox = new StoredOutbox({ ...basics, db: connectDatabase(app.config) }, this.#alarm);
    const timers = connectTimers(this.env);
    const localSql: LocalSql = <Row extends Record<string, SqlValue>>(query: string, ...values: SqlValue[]) =>
      sql.exec<Row>(query, ...values).toArray();
    const services = {
      ...basics,
      localSql,
      db: connectDatabase(app.config, () => outbox.getPreamble()),
      outbox,
      timers,
      durableTimers: new DurableTimers({ ...basics, timers }, this.#alarm),
      companion: connectCompanion(this.env, guildId),
      events: { publish: (produce) => this.#getInbox().publish(produce) } satisfies GuildContext["events"],
      debounce: createDebounce(),
    };
    const persisted = new SqlPersisted(services, sql);
    const counters = new SqlCounters(services, sql, this.#alarm, persisted);
    const ctx = { ...services, persisted, counters, tally: new StoredTally(services, this.#alarm) };
    return { ...ctx, settings: new CachedSettings(ctx) };
  }
}
