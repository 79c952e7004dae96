import type { GuildContext } from "../context.ts";
import { day } from "../text/duration.ts";

// Dates here are calendar days in the form 2024-12-25, so they can be compared as strings.

const formatters = new Map<string, Intl.DateTimeFormat>();

/** Returns the date, such as `2024-12-25`, in an IANA time zone at a time given in epoch milliseconds. */
export function getLocalDate(timeZone: string, moment: number): string {
  // Creating a formatter is far slower than using one, and this runs for every message.
  const formatter = formatters.get(timeZone) ?? new Intl.DateTimeFormat("sv-SE", { timeZone });
  formatters.set(timeZone, formatter);
  return formatter.format(moment);
}

/** Returns today's date in the server's time zone, such as `2024-12-25`. */
export function getToday({ settings }: Pick<GuildContext, "settings">): string {
  return getLocalDate(settings.timeZone, Date.now());
}

/** Adds days to a date such as `2024-12-25`. A negative number subtracts them. */
export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * day).toISOString().slice(0, 10);
}

/** Whether the runtime knows this IANA time zone. */
export function isTimeZone(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat("en", { timeZone });
    return true;
  } catch {
    return false;
  }
}
