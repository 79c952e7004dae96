/** A mistake or condition that the operator can put right. It is shown without a stack trace. */
export class OperatorError extends Error {
  override readonly name = "OperatorError";
  readonly fix: string;

  constructor(problem: string, fix: string) {
    super(problem);
    this.fix = fix;
  }
}

export function getErrorMessage(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return getErrorMessage(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system, Postgres or Discord error. */
export function getErrorCode(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}
