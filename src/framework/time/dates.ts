import { day } from "../text/duration.ts";

// A date is a day of the calendar, written as 2024-12-25, so that dates compare as text.

const calendars = new Map<string, Intl.DateTimeFormat>();

export function getLocalDate(timeZone: string, moment: number): string {
  // Making one costs far more than using it, and this runs for every message.
  const calendar = calendars.get(timeZone) ?? new Intl.DateTimeFormat("sv-SE", { timeZone });
  calendars.set(timeZone, calendar);
  return calendar.format(moment);
}

export function addDays(date: string, days: number): string {
  return new Date(Date.parse(date) + days * day).toISOString().slice(0, 10);
}
