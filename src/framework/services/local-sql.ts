export type SqlValue = string | number | null;

/** Runs SQL in the guild object's own SQLite database, synchronously, and returns the rows. */
export type LocalSql = <Row extends Record<string, SqlValue>>(query: string, ...values: SqlValue[]) => Row[];
