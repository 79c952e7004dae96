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

/** Runs the shared procedures that name it, for all servers. */
export abstract class SharedObject extends DurableObject<Env> {
  protected abstract readonly bot: Bot;
  #context: SharedContext | undefined;

  runProcedure(name: string, input: unknown): Promise<ProcedureResult> {
    return runSharedProcedure(this.#getContext(), name, input);
  }

  planTimers(): Promise<void> {
    return planTimers(this.#getContext(), this.env);
  }

  /** For cron, whose own calls are limited. An order that fails stops no other. */
  ensureTimers(orders: readonly ScheduledJob[]): Promise<void> {
    return awaitAll(orders.map(connectTimers(this.env).ensure));
  }

  #getContext(): SharedContext {
    if (!this.#context) {
      const storage = new SqlObjectStorage(this.ctx.storage.sql);
      this.#context = { ...createAppContext(this.bot, this.env, storage), storage, lock: createLock() };
    }
    return this.#context;
  }
}
