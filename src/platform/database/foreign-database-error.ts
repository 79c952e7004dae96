export class ForeignDatabaseError extends Error {
  override readonly name = "ForeignDatabaseError";

  constructor(owner: string) {
    super(`DATABASE_URL names the database of application ${owner}. Give each bot a database of its own.`);
  }
}
