const levels = ["debug", "info", "warn", "error"] as const;
const maxCauses = 4;

type Level = (typeof levels)[number];
type Fields = Readonly<Record<string, unknown>>;

/** Use `warn` for external problems, such as an outage, and `error` for our own bugs. */
export interface Logger extends Record<Level, (message: string, fields?: Fields) => void> {
  /** Returns a logger that adds these fields to every line. */
  with(fields: Fields): Logger;
}

/** Creates a logger that redacts `secrets` and writes one JSON object per line, which Workers Logs indexes by field. */
export function createLogger(threshold: Level, secrets: readonly string[] = [], bound: Fields = {}): Logger {
  const redact = (_key: string, value: unknown): unknown => {
    if (value instanceof Error) return describeError(value, maxCauses);
    if (typeof value === "bigint") return String(value);
    if (typeof value !== "string") return value;
    return secrets.reduce((text, secret) => text.replaceAll(secret, "[secret]"), value);
  };
  const writer =
    (level: Level): Logger[Level] =>
    (message, fields) => {
      if (levels.indexOf(level) < levels.indexOf(threshold)) return;
      console[level](JSON.stringify({ level, message, ...bound, ...fields }, redact));
    };
  return {
    debug: writer("debug"),
    info: writer("info"),
    warn: writer("warn"),
    error: writer("error"),
    with: (fields) => createLogger(threshold, secrets, { ...bound, ...fields }),
  };
}

function describeError(error: Error, causesLeft: number): Fields {
  return {
    name: error.name,
    // drizzle appends the query's parameters, which contain members' data.
    message: error.message.replace(/\nparams: .*/s, ""),
    stack: error.stack?.split("\n").filter((line) => line.startsWith("    at ")),
    cause: error.cause instanceof Error && causesLeft > 0 ? describeError(error.cause, causesLeft - 1) : undefined,
  };
}
