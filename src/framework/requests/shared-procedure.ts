import type { Lock } from "../../platform/lock.ts";
import type { ObjectStorage } from "../../platform/object-storage.ts";
import type { AppContext, Awaitable } from "../context.ts";
import type { ProcedureResult } from "../services/calls.ts";
import { captureResult, unwrapResult } from "./procedure.ts";

/** Code that runs in an object which all servers share. It belongs to no server, and has no database. */
export interface SharedContext extends AppContext {
  /** Use it through `stored`. */
  readonly storage: ObjectStorage;
  readonly lock: Lock;
}

export interface SharedProcedureDeclaration<Input, Output> {
  readonly name: string;
  /** Procedures that name the same object share its storage and locks. */
  readonly object: string;
  /** Input and output must survive a structured clone. */
  run(ctx: SharedContext, input: Input): Awaitable<Output>;
}

export interface SharedProcedure<Input = unknown, Output = unknown> extends SharedProcedureDeclaration<Input, Output> {
  /** Throws a `UserError` if it refused, and a `ProcedureFailure` if it broke. */
  call(ctx: AppContext, input: Input): Promise<Output>;
}

/**
 * Feature code for what belongs to the whole bot, such as an API key's allowance. The object may be on another
 * continent and serves every server, so a frequent caller keeps a copy of the answer with `stored`.
 */
export function sharedProcedure<Input, Output>(
  declaration: SharedProcedureDeclaration<Input, Output>,
): SharedProcedure<Input, Output> {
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
