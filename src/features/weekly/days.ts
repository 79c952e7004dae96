import { addDays, getLocalDate } from "edgewise/time";

/** Lists `count` dates, oldest first, ending `skipped` days before `date`. */
export function listDatesUpTo(date: string, count: number, skipped = 0): string[] {
  return Array.from({ length: count }, (_, index) => addDays(date, index + 1 - count - skipped));
}

/** Splits a time span into the milliseconds that fall on each local date. */
export function splitByDate(timeZone: string, from: number, to: number): [date: string, length: number][] {
  if (to <= from) return [];
  const date = getLocalDate(timeZone, from);
  if (getLocalDate(timeZone, to) === date) return [[date, to - from]];
  // Find midnight by binary search, since a day is not always 24 hours long and does not always start at 00:00.
  let [inside, beyond] = [from, to];
  while (beyond - inside > 1) {
    const middle = Math.floor((inside + beyond) / 2);
    if (getLocalDate(timeZone, middle) === date) inside = middle;
    else beyond = middle;
  }
  return [[date, beyond - from], ...splitByDate(timeZone, beyond, to)];
}

export function formatDateRange(locale: string, dates: readonly string[]): string {
  const calendar = new Intl.DateTimeFormat(locale, { timeZone: "UTC", dateStyle: "medium" });
  const moments = dates.map((date) => Date.parse(date));
  return calendar.formatRange(Math.min(...moments), Math.max(...moments));
}
