/** One change to a feature's tables. `edgewise generate` writes these, and `edgewise migrate` applies each once. */
export interface Migration {
  /** It is recorded in the database, so it must never change. */
  readonly name: string;
  /** One or more statements. They run in a transaction, and must not be edited once they have been applied. */
  readonly sql: string;
}
