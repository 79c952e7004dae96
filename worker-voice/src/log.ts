const LEVELS = ["debug", "info", "warn", "error"] as const;

type Level = (typeof LEVELS)[number];
type Fields = Record<string, unknown>;

export type LogLine = { level: Level; message: string } & Fields;
export type Log = Record<Level, (message: string, fields?: Fields) => void> & { with(context: Fields): Log };

export function createLog(threshold: Level, write: (line: LogLine) => void = print): Log {
  const at =
    (level: Level): Log[Level] =>
    (message, fields) => {
      if (LEVELS.indexOf(level) >= LEVELS.indexOf(threshold)) write({ level, message, ...fields });
    };
  return {
    debug: at("debug"),
    info: at("info"),
    warn: at("warn"),
    error: at("error"),
    with: (context) => createLog(threshold, (line) => write({ ...line, ...context })),
  };
}

export function getErrorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function print(line: LogLine): void {
  console.log(JSON.stringify({ time: new Date().toISOString(), ...line }));
}
