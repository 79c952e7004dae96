import type { Lock } from "../../platform/lock.ts";
import type { ObjectStorage } from "../../platform/object-storage.ts";
import type { AppContext, Awaitable } from "../context.ts";
import { recordDeclaration } from "../declarations.ts";
import type { ProcedureResult } from "../services/calls.ts";
import { captureResult, unwrapResult } from "./procedure.ts";

/** The context of a `sharedProcedure`. It belongs to no server, and has no database. */
export interface SharedContext extends AppContext {
  /** Use it through `localMap` or `localValue`. */
  readonly storage: ObjectStorage;
  readonly lock: Lock;
}

export interface SharedProcedureDeclaration<Input, Output> {
  readonly name: string;
  /** Procedures that name the same object share its storage and locks. */
  readonly object: string;
  /** The input and output must support structured cloning. */
  run(ctx: SharedContext, input: Input): Awaitable<Output>;
}

/** A declared shared procedure. List it under `sharedProcedures` in the manifest. */
export interface SharedProcedure<Input = unknown, Output = unknown> extends SharedProcedureDeclaration<Input, Output> {
  /** Throws a `UserError` if the procedure refused, or a `ProcedureFailure` if it failed. */
  call(ctx: AppContext, input: Input): Promise<Output>;
}

/**
 * Declares a function that runs in an object shared by all servers, for bot-wide state such as an API key's quota. List
 * it under `sharedProcedures` in the manifest. The object may be on another continent and serves every server, so cache
 * the result in a `localMap` if you need it often.
 */
export function sharedProcedure<Input, Output>(
  declaration: SharedProcedureDeclaration<Input, Output>,
): SharedProcedure<Input, Output> {
  recordDeclaration("shared procedure", declaration.name);
  return {
    ...declaration,
    call: async ({ callShared }, input) => unwrapResult(await callShared(declaration.object, declaration.name, input)),
  };
}

export function runSharedProcedure(shared: SharedContext, name: string, input: unknown): Promise<ProcedureResult> {
  const ctx = { ...shared, log: shared.log.with({ procedure: name }) };
  return captureResult(ctx, () => {
    const declared = ctx.bot.sharedProcedures.get(name);
    if (!declared) throw new Error(`No feature lists the shared procedure ${name}`);
    return declared.run(ctx, input);
  });
}
