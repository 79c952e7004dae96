import type { Values, ValuesFor } from "../text/phrase.ts";

/** An error whose message is fit to show to users. Test for one of its two subclasses to tell why it was thrown. */
export abstract class DisplayableError<Source extends string = string> extends Error {
  readonly values: Values;

  constructor(source: Source, ...[values]: ValuesFor<Source>) {
    super(source);
    this.values = values ?? {};
  }
}

/**
 * A refusal that is no bug. The user reads it privately and in their language, so it says what to do.
 * The arguments are those of `t`, which lets pure code throw one with no context at hand.
 */
export class UserError<Source extends string = string> extends DisplayableError<Source> {
  override readonly name = "UserError";
}

/** An outage or bug that has been logged already, as behind a procedure. It is not a refusal, so not a `UserError`. */
export class ProcedureFailure extends DisplayableError {
  override readonly name = "ProcedureFailure";
}

/** Whether the bot declined, as opposed to broke. */
export function isRefusal(error: unknown): boolean {
  return error instanceof UserError;
}
