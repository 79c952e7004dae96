import type { Values, ValuesFor } from "../text/placeholders.ts";

/** An error whose message is fit to show to users. Test for one of its two subclasses to tell why it was thrown. */
export abstract class DisplayableError<Source extends string = string> extends Error {
  readonly values: Values;

  constructor(source: Source, ...[values]: ValuesFor<Source>) {
    super(source);
    this.values = values ?? {};
  }
}

/**
 * A refusal, as opposed to a bug. The user reads it privately and in their language, so it should say what to do.
 * The arguments are those of `t`, which lets pure code throw one with no context at hand.
 *
 * @example
 * throw new UserError("There's no tag named {name}. Use `/tags` to see them all.", { name: plainLine(name) });
 */
export class UserError<Source extends string = string> extends DisplayableError<Source> {
  override readonly name = "UserError";
}

/** An outage or bug that has been logged already, such as one inside a procedure. It is not a `UserError`. */
export class ProcedureFailure extends DisplayableError {
  override readonly name = "ProcedureFailure";
}

/** Whether the bot refused the request, as opposed to failing at it. */
export function isRefusal(error: unknown): boolean {
  return error instanceof UserError;
}
