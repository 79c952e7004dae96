import { isAllowedGuild } from "../../platform/config.ts";
import type { AppContext, Awaitable, GuildContext } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import { reportFailure } from "../errors/failure.ts";
import { isTransient, markTransient } from "../errors/transient.ts";
import { isRefusal, ProcedureFailure, UserError } from "../errors/user-error.ts";
import { loadGuild } from "../load-guild.ts";
import type { ProcedureResult } from "../services/calls.ts";

export interface ProcedureDeclaration<Input, Output> {
  readonly name: string;
  /** Runs even if the feature is turned off. The input and output must support structured cloning. */
  run(ctx: GuildContext, input: Input): Awaitable<Output>;
}

export interface Procedure<Input = unknown, Output = unknown> extends ProcedureDeclaration<Input, Output> {
  /** Throws a `UserError` if the procedure refused, or a `ProcedureFailure` if it failed. */
  call(ctx: AppContext, guildId: string, input: Input): Promise<Output>;
}

/**
 * Declares a function that runs in a server's object, for a route to call once it has authenticated and parsed a
 * request. List it under `procedures` in the manifest.
 *
 * @example
 * const countNotes = procedure({ name: "notes.count", run: (ctx, userId: string) => countNotesBy(ctx, userId) });
 *
 * const count = await countNotes.call(c.var.app, guildId, userId);
 */
export function procedure<Input, Output>(declaration: ProcedureDeclaration<Input, Output>): Procedure<Input, Output> {
  recordDeclaration("procedure", declaration.name);
  return {
    ...declaration,
    async call({ config, callGuild }, guildId, input) {
      if (!isAllowedGuild(config, guildId)) throw new UserError("This bot isn't enabled for that server.");
      return unwrapResult(await callGuild(guildId, declaration.name, input));
    },
  };
}

export function runProcedure(guild: GuildContext, name: string, input: unknown): Promise<ProcedureResult> {
  const ctx = { ...guild, log: guild.log.with({ procedure: name }) };
  return captureResult(ctx, async () => {
    const declared = ctx.bot.procedures.get(name);
    if (!declared) throw new Error(`No feature lists the procedure ${name}`);
    await loadGuild(ctx);
    return declared.run(ctx, input);
  });
}

/** An error thrown across RPC loses its class, so it is returned as a value instead. */
export async function captureResult(ctx: AppContext, work: () => unknown): Promise<ProcedureResult> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: reportFailure(ctx, error), isRefusal: isRefusal(error), isTransient: isTransient(error) };
  }
}

export function unwrapResult<Output>(result: ProcedureResult): Output {
  if ("value" in result) return result.value as Output;
  const error = new (result.isRefusal ? UserError<string> : ProcedureFailure)("{problem}", { problem: result.failure });
  throw result.isTransient ? markTransient(error) : error;
}
