import type { Chrono } from "chrono-node/en";
import { day, type Translate, UserError } from "edgewise";
import { translateKeywords } from "edgewise/text";
import { addDays } from "edgewise/time";

export function formatDate({ locale }: Pick<Translate, "locale">, date: string): string {
  return new Date(date).toLocaleDateString(locale, { dateStyle: "long", timeZone: "UTC" });
}

export interface Archive {
  readonly first: string;
  readonly today: string;
}

/** Parses `today`, `random` or a date in any common format. */
export async function parsePuzzleDate(input: string, { first, today }: Archive): Promise<string> {
  // Remove the period from a German ordinal, as in `25. Dezember`.
  const text = translateKeywords(input.toLowerCase(), "puzzle").replace(/(?<=^\d\d?)\. (?=[a-z])/, " ");
  if (/^today$/i.test(text)) return today;
  if (/^(random|rand|r)$/i.test(text)) {
    const days = (Date.parse(today) - Date.parse(first)) / day + 1;
    return addDays(first, Math.floor(Math.random() * days));
  }
  const date = await parseDate(text, today);
  if (date < first) throw new UserError("The first puzzle was on {first}. Choose a later date.", { first });
  if (date > today)
    throw new UserError("That date is in the future. Today is {today} in this server's time zone.", { today });
  return date;
}

async function parseDate(text: string, today: string): Promise<string> {
  const { casual: monthFirst, GB: dayFirst } = await import("chrono-node/en");
  // Dates with periods, such as 5.6.2024, always put the day first.
  const parsers = /^\d\d?\.\d\d?\./.test(text) ? [dayFirst] : [monthFirst, dayFirst];
  const [one, other] = new Set(parsers.flatMap((parser) => parseWith(parser, text, today) ?? []));
  if (!one)
    throw new UserError(
      "I couldn't understand that date. Try `today`, `random`, or a date such as Dec 25, 2024 or 2024-12-25.",
    );
  if (!other) return one;
  throw new UserError("That date could mean `{one}` (month first) or `{other}` (day first). Enter the one you meant.", {
    one,
    other,
  });
}

/** A weekday, or a date without a year, means its most recent occurrence. */
function parseWith(parser: Chrono, text: string, today: string): string | undefined {
  const [found] = parser.parse(text, new Date(`${today}T12:00`));
  if (found?.text !== text || found.end) return undefined;
  const { start } = found;
  const inYear = (year: number): string =>
    new Date(Date.UTC(year, Number(start.get("month")) - 1, Number(start.get("day")))).toISOString().slice(0, 10);
  if (start.isCertain("day") && !start.isCertain("year")) {
    const year = Number(today.slice(0, 4));
    return inYear(inYear(year) > today ? year - 1 : year);
  }
  const date = inYear(Number(start.get("year")));
  if (start.isCertain("day")) return date;
  if (!start.isCertain("weekday")) return undefined;
  return date > today ? addDays(date, -7) : date;
}
