import type { SQLWrapper } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import { toStorableText } from "../text/storable.ts";

/** A statement in a form that can be stored now, and run inside Postgres later. */
export interface SerializedStatement {
  /** The SQL as a template for Postgres's `format()`, which quotes the parameters itself. */
  readonly template: string;
  /** A JSON array of strings and nulls. It stays encoded so that a value which Postgres cannot read fails only its own statement. */
  readonly params: string;
}

/** Marks parameters with NUL, which cannot occur in SQL, so that a `$1` inside a string literal is left alone. */
class MarkingDialect extends PgDialect {
  override escapeParam(index: number): string {
    return `\0${index + 1}\0`;
  }
}

const dialect = new MarkingDialect();

export function serializeStatement(statement: SQLWrapper): SerializedStatement {
  const { sql, params } = dialect.sqlToQuery(statement.getSQL());
  const parts = sql.toWellFormed().split("\0");
  return {
    template: parts.map((part, index) => (index % 2 === 0 ? part.replaceAll("%", "%%") : `%${part}$L`)).join(""),
    params: JSON.stringify(params.map(formatParam)),
  };
}

/** The text that the driver would send, without any NUL: Postgres would reject the write long after it was accepted. */
function formatParam(value: unknown): string | null {
  if (value === null || value === undefined) return null;
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Uint8Array) return `\\x${Array.from(value, formatByte).join("")}`;
  if (Array.isArray(value)) return `{${value.map(formatArrayElement).join()}}`;
  return typeof value === "object" ? JSON.stringify(value) : toStorableText(String(value));
}

function formatByte(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

function formatArrayElement(value: unknown): string {
  const text = formatParam(value);
  if (text === null) return "NULL";
  return Array.isArray(value) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
}
