import { UserError } from "../errors/user-error.ts";
import { translateKeywords } from "./keywords.ts";

export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

/** Checks the length in code points, as Discord does, so that an emoji counts as one character instead of two. */
export function checkLength(text: string, { min = 0, max = Number.POSITIVE_INFINITY }: Bounds): string {
  const { length } = [...text];
  if (length === 0 && min > 0) throw new UserError("This can't be empty.");
  if (length < min) throw new UserError("Must be at least {min} characters long.", { min });
  if (length > max) throw new UserError("Must be at most {max} characters long.", { max });
  return text;
}

/** Parses `12`, `-0.5`, `1,5` or `10 000`. It rejects `1,500`, which means 1500 in English but 1.5 in German. */
export function parseNumber(raw: string | number | boolean, { min, max }: Bounds = {}): number {
  const text = String(raw)
    .normalize("NFKC")
    .trim()
    .replace("−", "-")
    .replace(/^([+-]?\d+),(\d\d?)$/, "$1.$2");
  if (/^[+-]?\d[\d.]*,[\d.,]+$/.test(text)) {
    throw new UserError(
      "That comma could be a thousands separator or a decimal point. Enter the number without a comma, such as 1500 or 1.5.",
    );
  }
  const digits = text.replace(/(?<=\d) (?=\d{3}\b)/g, "");
  const value = typeof raw === "number" || /^[+-]?(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(digits) : Number.NaN;
  if (!Number.isFinite(value)) throw new UserError("That isn't a number.");
  if (min !== undefined && value < min) throw new UserError("Must be at least {min}.", { min });
  if (max !== undefined && value > max) throw new UserError("Must be at most {max}.", { max });
  return value;
}

export function parseInteger(raw: string | number | boolean, bounds?: Bounds): number {
  // Reject "1.000", which is German for 1000 but would parse as 1.
  if (typeof raw === "string" && /\d\.\d{3}\b/.test(raw))
    throw new UserError("Enter a whole number without separators, like 1500.");
  // People write "#12" for a case or a position, as the bot itself does.
  const value = parseNumber(typeof raw === "string" ? raw.replace(/^#(?=\d+$)/, "") : raw, bounds);
  if (!Number.isSafeInteger(value)) throw new UserError("Must be a whole number.");
  return value;
}

export function parseYesOrNo(raw: string | number | boolean): boolean {
  const word = translateKeywords(String(raw).trim().toLowerCase(), "answer");
  if (["true", "yes", "y", "on", "1"].includes(word)) return true;
  if (["false", "no", "n", "off", "0"].includes(word)) return false;
  throw new UserError("Enter yes or no.");
}
