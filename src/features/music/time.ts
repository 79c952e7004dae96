import { hour, minute, parseDuration, second, UserError } from "edgewise";

/** `3:07`, or `1:03:07` from an hour on. */
export function formatTime(milliseconds: number): string {
  const twoDigits = (unit: number): string => String(Math.floor(milliseconds / unit) % 60).padStart(2, "0");
  if (milliseconds < hour) return `${Math.floor(milliseconds / minute)}:${twoDigits(second)}`;
  return `${Math.floor(milliseconds / hour)}:${twoDigits(minute)}:${twoDigits(second)}`;
}

export interface SeekTarget {
  readonly milliseconds: number;
  /** Whether it is relative to the current position. */
  readonly relative: boolean;
}

/** Parses `1:30`, `90` or `1m30s`. A leading sign makes it a jump by that amount. */
export function parseSeek(input: string): SeekTarget {
  const [, sign = "", text = ""] = /^([+−-]?)\s*(.*)$/s.exec(input.normalize("NFKC").trim()) ?? [];
  const length = parseLength(text);
  return { milliseconds: sign === "" || sign === "+" ? length : -length, relative: sign !== "" };
}

function parseLength(text: string): number {
  if (/^\d{1,6}(:[0-5]?\d){0,2}$/.test(text)) {
    return text.split(":").reduce((total, part) => total * 60 + Number(part), 0) * second;
  }
  if (/^\d.*[a-z]/i.test(text)) return parseDuration(text, { min: 0 });
  throw new UserError(
    "That isn't a valid timestamp. Try 1:30, 90 or 1m30s, or use +10 or -10 to jump forward or back.",
  );
}
