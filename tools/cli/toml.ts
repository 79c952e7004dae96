import { parse, TomlError } from "smol-toml";
import type * as z from "zod";
import { clip } from "../../src/platform/text/clip.ts";
import { OperatorError } from "../operator-error.ts";
import { readTextFile } from "./text-file.ts";

type Path = readonly PropertyKey[];

const MAX_DEPTH = 64;
const MAX_SHOWN_KEY_LENGTH = 80;

/**
 * A TOML file that reports errors with line numbers. No message quotes a value, because the file may contain secrets.
 */
export class TomlFile {
  readonly name: string;
  readonly data: unknown;
  readonly #lines: readonly string[];

  constructor(name: string, text: string) {
    this.name = name;
    this.#lines = text.split("\n");
    try {
      this.data = this.#toPlain(parse(text, { integersAsBigInt: "asNeeded" }), []);
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const [reason = ""] = error.message.replace(/^Invalid TOML document: /, "").split("\n");
      throw new OperatorError(
        `Line ${error.line} of ${name}: ${reason}.`,
        suggestFix(this.#lines[error.line - 1] ?? ""),
      );
    }
  }

  /** `prepare` may fix the text before it is parsed, as long as it does not change any line numbers. */
  static open(name: string, prepare = (text: string): string => text): TomlFile {
    const text = readTextFile(name);
    if (text === undefined) throw new OperatorError(`${name} doesn't exist.`, "Check the path.");
    return new TomlFile(name, prepare(text));
  }

  /** Validates `value`, which is the file's content at `path`. */
  check<T>(schema: z.ZodType<T>, value: unknown, path: Path = []): T {
    const result = schema.safeParse(value, { error: ({ input }) => (input === undefined ? "is missing" : undefined) });
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    const unknownKey = issue?.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
    throw this.createError([...path, ...(issue?.path ?? []), ...unknownKey], issue?.message ?? "isn't valid");
  }

  createError(path: Path, problem: string, fix = "Fix it and try again. Nothing was changed."): OperatorError {
    return new OperatorError(this.describe(path, problem), fix);
  }

  /** Formats a problem with its line number and key. */
  describe(path: Path, problem: string): string {
    const line = this.#findLine(path);
    const place = line === undefined ? this.name : `Line ${line} of ${this.name}`;
    return `${[place, clip(path.join("."), MAX_SHOWN_KEY_LENGTH), problem.replace(/\.$/, "")].filter(Boolean).join(": ")}.`;
  }

  /** Whether the table has a `[header]` of its own, rather than being implied by a longer one. */
  hasHeader(path: readonly string[]): boolean {
    return this.#lines.some((line) => /^\s*\[/.test(line) && findKeys(line).join(".") === path.join("."));
  }

  /** The parser does not record positions, so this searches down the file for each key of the path in turn. */
  #findLine(path: Path): number | undefined {
    let found: number | undefined;
    for (const key of path.flatMap((part) => String(part).split(".")).slice(0, MAX_DEPTH)) {
      const index = this.#lines.findIndex((line, at) => at >= (found ?? 0) && findKeys(line).includes(key));
      if (index !== -1) found = index;
    }
    return found === undefined ? undefined : found + 1;
  }

  /**
   * Converts parsed TOML to plain values. An integer too large for a number is an unquoted ID, and becomes a string.
   */
  #toPlain(value: unknown, path: Path): unknown {
    if (path.length > MAX_DEPTH)
      throw this.createError(path.slice(0, 3), `is nested more than ${MAX_DEPTH} levels deep`);
    if (typeof value === "bigint") return String(value);
    if (typeof value === "string" && value.includes("\ufffd")) {
      throw this.createError(path, "isn't valid UTF-8 or UTF-16", "Save the file as UTF-8.");
    }
    if (Array.isArray(value)) return value.map((item, index) => this.#toPlain(item, [...path, index]));
    if (typeof value !== "object" || value === null || value instanceof Date) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.#toPlain(item, [...path, key])]));
  }
}

/** The parts of the header or key that a line starts with. */
function findKeys(line: string): string[] {
  const written = /^\s*\[([^\]]*)\]|^([^#=]*)=/.exec(line)?.slice(1).join("") ?? "";
  return written.split(".").map((key) => key.replace(/["'\s[]/g, ""));
}

function suggestFix(line: string): string {
  if (/[“”„‘’]/.test(line)) return 'That line contains curly quotes. Replace them with straight ones (").';
  if (/[^\S \t]|[\u200b\ufeff]/.test(line))
    return "That line contains a non-breaking or invisible space. Retype its spaces.";
  return 'Write each line as key = "text", key = 12 or key = true.';
}
