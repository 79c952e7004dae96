import { clip, parseDuration, plainLine, UserError } from "edgewise";
import { type EscalationStep, getStepKey, maxBan, maxTimeout, maxWarningAge, maxWarnings } from "./steps.ts";

const numberWords = "one two three four five six seven eight nine ten".split(" ");
const ordinalWords = "first second third fourth fifth sixth seventh eighth ninth tenth".split(" ");

const actionPattern =
  /\b(?:(?<timeout>timed?[- ]?out|(?:temp-?)?muted?)|(?<kick>kick(?:ed|en)?)|(?<kind>temp|perma?)?-?ban(?:ned|nen|n)?)\b/;
/** A comma between digits is a decimal mark. */
const separatorPattern = /[-=]+>|[:=→–—]|,(?!\d)|\s-\s|\bthen\b/g;
const conditionPattern =
  /^(?:(?:after|at|on|nach) )?(?:the )?(?<count>\d+|[a-z]+)(?:st|nd|rd|th|x|\+)? ?(?:warnings?|warns?|strikes?|verwarnung(?:en)?)? ?(?:(?:(?:within|innerhalb von|in|per) |\/ ?)(?:the (?:last|past) )?(?<period>.+))?$/;
const permanentPattern = /\b(?:perm|permanent(?:ly)?|forever|dauerhaft(?:er)?)\b/;
const fillerPattern = /\b(?:them|the (?:member|user)|temp|temporary|temporarily|for|of|für)\b/g;

/**
 * Parses one step per line, such as "3 warnings in 7 days: a 1-day timeout" or "5 warns = ban". Throws a `UserError`
 * that quotes the first line that is invalid or ambiguous.
 */
export function parseSteps(text: string): EscalationStep[] {
  const lines = text.split(/[\n;]/).filter((line) => line.trim() !== "");
  const steps = new Map<string, EscalationStep>();
  for (const line of lines) {
    const step = parseStep(line);
    if (steps.has(getStepKey(step))) {
      throw new UserError("“{line}” has the same number of warnings and period as another step. Keep only one.", {
        line: quote(line),
      });
    }
    steps.set(getStepKey(step), step);
  }
  return [...steps.values()].toSorted((a, b) => a.warnings - b.warnings);
}

function parseStep(line: string): EscalationStep {
  const text = line
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^(?:[-*•]|\d+[.)](?= \d)) |\.$/g, "");
  const match = actionPattern.exec(text);
  if (!match?.groups) throw unclearStepError(line);
  const before = text.slice(0, match.index);
  const separator = [...before.matchAll(separatorPattern)].at(-1);
  const condition = parseCondition(line, before.slice(0, separator?.index).trim(), separator !== undefined);
  const leading = separator ? before.slice(separator.index + separator[0].length) : "";
  const length = `${leading} ${text.slice(match.index + match[0].length)}`;

  const { timeout, kick, kind } = match.groups;
  const isPermanent = kind?.startsWith("perm") || permanentPattern.test(length);
  const duration = parseLength(line, length.replace(permanentPattern, ""), timeout ? maxTimeout : maxBan);
  if (kick) {
    if (duration !== undefined || isPermanent) throw new UserError("A kick can't have a duration.");
    return { ...condition, action: "kick" };
  }
  if (isPermanent && duration !== undefined) throw unclearStepError(line);
  const isTemporary = timeout !== undefined || kind === "temp" || /\btemp/.test(length);
  if (isTemporary && duration === undefined) {
    throw new UserError("“{line}” needs a duration, such as 1h or 3d.", { line: quote(line) });
  }
  return { ...condition, action: timeout ? "timeout" : "ban", ...(duration !== undefined && { duration }) };
}

function parseCondition(line: string, text: string, isSeparated: boolean): Pick<EscalationStep, "warnings" | "period"> {
  const { count = "", period } = conditionPattern.exec(text)?.groups ?? {};
  const warnings = /^\d/.test(count)
    ? Number(count)
    : Math.max(numberWords.indexOf(count), ordinalWords.indexOf(count)) + 1;
  if (warnings === 0 && !/^\d/.test(count)) throw unclearStepError(line);
  if (warnings < 1 || warnings > maxWarnings) {
    throw new UserError("The number of warnings in “{line}” must be from 1 to {max}.", {
      line: quote(line),
      max: maxWarnings,
    });
  }
  if (period === undefined) return { warnings };
  // In "3 in 7d 1d ban", the ban's length would become part of the period, and the ban would be permanent.
  if (!isSeparated && !/^(?:[\d.,]+ ?|[a-z]+ )?[a-z]+$/.test(period)) throw unclearStepError(line);
  const spelled = /^(?:hour|day|week|month|year)$/.test(period) ? `1 ${period}` : period;
  return { warnings, period: parseDurationIn(line, spelled, maxWarningAge) };
}

function parseLength(line: string, text: string, max: number): number | undefined {
  const words = text.replace(fillerPattern, "").replace(/\s+/g, " ").trim();
  // The "a" of "a 1-day timeout" is only an article, unlike that of "for a day".
  const length = words.replace(/^an?(?:$| (?!(?:minute|hour|day|week|month|year)\b))/, "");
  return length === "" ? undefined : parseDurationIn(line, length, max);
}

function parseDurationIn(line: string, text: string, max: number): number {
  try {
    return parseDuration(text, { max });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError("In “{line}”, “{text}” must be a duration such as 1h or 3d. The maximum is {max}.", {
      line: quote(line),
      text: quote(text),
      max: { duration: max },
    });
  }
}

function quote(line: string): string {
  return plainLine(clip(line.trim(), 80));
}

function unclearStepError(line: string): UserError {
  return new UserError(
    "I couldn't understand “{line}”. Write a step like “3 warnings in 7 days: timeout 1d”. The punishment can be a timeout, a kick or a ban.",
    { line: quote(line) },
  );
}
