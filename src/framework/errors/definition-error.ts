/**
 * A mistake in how a bot or feature is put together, which stops the bot from starting. The CLI shows the fix on a line
 * of its own.
 *
 * @example
 * throw new DefinitionError('The "polls" feature has no vote limit.', "Pass `maxVotes` to createPolls.");
 */
export class DefinitionError extends Error {
  override readonly name = "DefinitionError";
  readonly problem: string;
  readonly fix: string;

  constructor(problem: string, fix: string) {
    super(`${problem} ${fix}`);
    this.problem = problem;
    this.fix = fix;
  }
}
