import { DurableObject } from "cloudflare:workers";
import { runSharedProcedure, type SharedContext } from "../../framework/requests/shared-procedure.ts";
import type { Bot } from "../../framework/services/bot.ts";
import type { ProcedureResult } from "../../framework/services/calls.ts";
import type { ScheduledJob } from "../../framework/services/timers.ts";
import { awaitAll } from "../../platform/await-all.ts";
import { createLock } from "../../platform/lock.ts";
import { createAppContext } from "../app-context.ts";
import { planTimers } from "../cron.ts";
import type { Env } from "../env.ts";
import { connectTimers } from "../timers.ts";
import { SqlObjectStorage } from "./sql-storage.ts";

/** Runs code that belongs to no single server: shared procedures and the cron tick. */
export abstract class SharedObject extends DurableObject<Env> {
  protected abstract readonly bot: Bot;
  #context: SharedContext | undefined;

  runProcedure(name: string, input: unknown): Promise<ProcedureResult> {
    return runSharedProcedure(this.#getContext(), name, input);
  }

  planTimers(): Promise<void> {
    return planTimers(this.#getContext(), this.env);
  }

  /** Arms a batch of timers for cron, whose own calls are limited. One failure does not stop the rest. */
  ensureTimers(jobs: readonly ScheduledJob[]): Promise<void> {
    return awaitAll(jobs.map(connectTimers(this.env).ensure));
  }

  #getContext(): SharedContext {
    if (!this.#context) {
      const storage = new SqlObjectStorage(this.ctx.storage.sql);
      this.#context = { ...createAppContext(this.bot, this.env, storage), storage, lock: createLock() };
    }
    return this.#context;
  }
}
