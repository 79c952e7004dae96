import { OperatorError } from "../operator-error.ts";

// We parse this file ourselves because Node's parseEnv and dotenv silently skip what they cannot read, which here could
// be an allow-list or half of a secret.

export type Variables = Record<string, string>;

/** A line that we parse the same way as wrangler, but that may not mean what its author intended. */
export interface ParseWarning {
  readonly problem: string;
  readonly fix: string;
}

interface Assignment {
  readonly name: string;
  readonly value: string;
  readonly line: number;
  readonly warning?: ParseWarning;
  /** Its offsets in the text, up to the end of its last line. */
  readonly start: number;
  readonly end: number;
}

const INVISIBLE = /[\u200b\ufeff]/g;
const BLANK_OR_COMMENT = /^[\s\u200b]*(#|$)/;
const UP_TO_VALUE = /^[\s\u200b]*(?:export\s+)?([A-Za-z_][\w.-]*)[\s\u200b]*=[\s\u200b]*/;
const JSON_START = /^\{\s*["}]/;
const CLOSING_QUOTES: Readonly<Record<string, string>> = { '"': '"', "'": "'", "`": "`", "“": "”", "‘": "’" };
const QUOTE_IT = "Put the whole value in single quotes, or in backticks if it contains a single quote.";

/** Strips what often gets pasted along with a value: spaces, invisible characters and surrounding quotes. */
export function cleanPastedValue(value: string): string {
  return value
    .replace(INVISIBLE, "")
    .trim()
    .replace(/^"([^"]*)"$|^'([^']*)'$|^[“‘](.*)[”’]$/s, "$1$2$3")
    .trim();
}

/** An empty variable counts as unset, and the last assignment wins. Errors and warnings never include a value. */
export function parseDevVars(text: string, file = ".dev.vars", onWarning?: (warning: ParseWarning) => void): Variables {
  const found = new Map<string, Assignment>();
  for (const assignment of readAssignments(text, file)) {
    const { name, value, line, warning } = assignment;
    if (warning) onWarning?.(warning);
    const earlier = found.get(name);
    if (earlier && earlier.value !== value) {
      onWarning?.({
        problem: `Line ${line} of ${file}: ${name} overrides the value on line ${earlier.line}.`,
        fix: "Delete one of the two lines. For a list, put all the values on one line, separated by commas.",
      });
    }
    if (value) found.set(name, assignment);
    else found.delete(name);
  }
  return Object.fromEntries([...found].map(([name, { value }]) => [name, value]));
}

/** Sets variables in the text of a .dev.vars file, and leaves its other lines and comments as they are. */
export function updateDevVars(text: string, variables: Variables): string {
  const current = parseDevVars(text);
  const changes = new Map(Object.entries(variables).filter(([name, value]) => current[name] !== value));
  const assignments = [...readAssignments(text, ".dev.vars")];
  let result = text && !text.endsWith("\n") ? `${text}\n` : text;
  for (const { name, start, end } of assignments.toReversed()) {
    const value = changes.get(name);
    if (value !== undefined) result = result.slice(0, start) + formatAssignment(name, value) + result.slice(end);
  }
  for (const { name } of assignments) changes.delete(name);
  return result + [...changes].map(([name, value]) => `${formatAssignment(name, value)}\n`).join("");
}

function formatAssignment(name: string, value: string): string {
  if (/^[\w.:/@%+-]*$/.test(value)) return `${name}=${value}`;
  const quote = ["'", "`", '"'].find((candidate) => !value.includes(candidate));
  if (quote) return `${name}=${quote}${value}${quote}`;
  throw new OperatorError(
    `${name} can't be saved because it contains single quotes, double quotes and backticks.`,
    "Remove one of the three kinds from the value.",
  );
}

function* readAssignments(text: string, file: string): Generator<Assignment> {
  for (let start = 0, line = 1; start < text.length; ) {
    let end = findLineEnd(text, start);
    const content = text.slice(start, end);
    if (!BLANK_OR_COMMENT.test(content)) {
      const [prefix, name] = UP_TO_VALUE.exec(content) ?? [];
      const place = `Line ${line} of ${file}`;
      if (!prefix || !name) {
        throw new OperatorError(
          `${place} isn't in the form NAME=value.`,
          "Add an equals sign, or start the line with # to make it a comment. Put quotes around a value that " +
            "spans several lines.",
        );
      }
      const read = readValue(text, start + prefix.length, { name, place });
      if (read.value.includes("\ufffd")) {
        throw new OperatorError(
          `${place}: the value of ${name} isn't valid UTF-8 or UTF-16.`,
          "Save the file as UTF-8.",
        );
      }
      end = read.end;
      yield { name, value: cleanPastedValue(read.value), line, warning: read.warning, start, end };
    }
    line += text.slice(start, end).split("\n").length;
    start = end + 1;
  }
}

/** Reads the quoted string, JSON object or bare text at `start`. `end` is the end of its last line. */
function readValue(
  text: string,
  start: number,
  { name, place }: { name: string; place: string },
): { value: string; end: number; warning?: ParseWarning } {
  const opening = text.charAt(start);
  const quote = CLOSING_QUOTES[opening];
  if (!quote && !JSON_START.test(text.slice(start))) {
    const end = findLineEnd(text, start);
    const [value = "", ...comment] = text.slice(start, end).split("#");
    if (comment.length === 0 || value === "" || value !== value.trimEnd()) return { value, end };
    const problem = `${place}: the value of ${name} is cut off at the #, which starts a comment.`;
    const fix =
      "If the rest belongs to the value, put the whole value in single quotes. If not, put a space before the #.";
    return { value, end, warning: { problem, fix } };
  }

  const closing = quote ? text.indexOf(quote, start + 1) : findClosingBrace(text, start);
  if (closing === -1) {
    const problem = quote ? `the value of ${name} has no closing quote` : `the JSON in ${name} has no closing brace`;
    throw new OperatorError(`${place}: ${problem}.`, `Add the missing ${quote ?? "}"}.`);
  }
  const end = findLineEnd(text, closing);
  const written = quote ? text.slice(start + 1, closing) : text.slice(start, closing + 1);
  const value = opening === '"' ? written.replaceAll("\\n", "\n") : written;
  const rest = text.slice(closing + 1, end);
  if (BLANK_OR_COMMENT.test(rest)) return { value, end };
  // Another quote means that the value was cut short, or that it includes the start of the next value.
  if (!quote || rest.includes(quote) || written.includes("\n")) {
    const closer = quote ? "quote" : "brace";
    throw new OperatorError(`${place}: the value of ${name} continues after its closing ${closer}.`, QUOTE_IT);
  }
  const problem = `${place}: the text after the closing quote of ${name} is ignored.`;
  return { value, end, warning: { problem, fix: "Delete it, or move it inside the quotes." } };
}

function findLineEnd(text: string, from: number): number {
  const index = text.indexOf("\n", from);
  return index === -1 ? text.length : index;
}

function findClosingBrace(text: string, start: number): number {
  let depth = 0;
  let inString = false;
  for (let index = start; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString && character === "\\") index++;
    else if (!inString && character === "{") depth++;
    else if (!inString && character === "}" && --depth === 0) return index;
  }
  return -1;
}
