import * as z from "zod";
import { UserError } from "../errors/user-error.ts";
import { field } from "../forms/field.ts";
import type { Translate } from "../services/translate.ts";
import { day, minute } from "../text/duration.ts";
import { translateKeywords } from "../text/keywords.ts";
import { plainLine } from "../text/markdown.ts";
import { translator } from "../text/translate.ts";

/** A local time that recurs every week. Sunday is weekday 0, and `minutes` counts from midnight. */
const weeklyTime = z.object({ weekday: z.int().min(0).max(6), minutes: z.int().min(0).max(1439) });
export type WeeklyTime = z.output<typeof weeklyTime>;

/**
 * Returns the next occurrence of a weekly time after `after`. If daylight saving skips that time, it moves later by the
 * length of the jump. If it happens twice, only the first counts.
 */
export function nextWeekly({ weekday, minutes }: WeeklyTime, timeZone: string, after: Date | number): Date {
  const offsetAt = createOffsetLookup(timeZone);
  const start = Number(after);
  // Start from yesterday, because a skipped time late in that day may have moved into today.
  for (let date = Math.floor((start + offsetAt(start)) / day) * day - day; ; date += day) {
    if (new Date(date).getUTCDay() !== weekday) continue;
    const localTime = date + minutes * minute;
    const byOldOffset = localTime - offsetAt(localTime - day);
    const candidates = [byOldOffset, localTime - offsetAt(localTime + day)];
    const moment = candidates.find((candidate) => candidate + offsetAt(candidate) === localTime) ?? byOldOffset;
    if (moment > start) return new Date(moment);
  }
}

/** Builds a function that returns the time zone's UTC offset at a given time, in milliseconds. */
function createOffsetLookup(timeZone: string): (moment: number) => number {
  const format = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
  return (moment) => {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(format.format(moment)) ?? [];
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * minute;
  };
}

const weekdays = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const weeklyTimePattern = /^(?:every |on )?([a-z]{2,10})[.,]? ?(?:at )?(\d\d?)(?:[:.h](\d\d))? ?(?:([ap])\.?m\.?|h)?$/;

/** Parses `Monday 09:00`, `mon 9am` or `Fridays at 17.30`. */
export function parseWeeklyTime(text: string): WeeklyTime {
  const words = text.trim().toLowerCase().replace(/\s+/g, " ");
  // Try English first, because "am" is also a German keyword.
  const candidates = [words, translateKeywords(words, "weekly")].map(
    (candidate) => weeklyTimePattern.exec(candidate) ?? [],
  );
  const [, name, hours, minutes = 0, meridiem] = candidates.find(([, word]) => findWeekday(word) >= 0) ?? [];
  const weekday = findWeekday(name);
  const hour = Number(hours);
  if (weekday < 0 || Number(minutes) > 59 || (meridiem ? hour < 1 || hour > 12 : hour > 23)) {
    throw new UserError(
      "I couldn't understand {text}. Enter a day of the week and a time, such as Monday 09:00 or Fri 5pm.",
      {
        text: plainLine(text),
      },
    );
  }
  return { weekday, minutes: (meridiem ? (hour % 12) + (meridiem === "p" ? 12 : 0) : hour) * 60 + Number(minutes) };
}

function findWeekday(name = "?"): number {
  return weekdays.findIndex((known) => `${known.toLowerCase()}s`.startsWith(name));
}

/** Formats a weekly time, such as `Monday 09:00`, in the reader's language. */
export function formatWeeklyTime({ weekday, minutes }: WeeklyTime, t: Translate = translator()): string {
  // 4 January 1970 was a Sunday.
  const name = new Date((3 + weekday) * day).toLocaleDateString(t.locale, { weekday: "long", timeZone: "UTC" });
  return `${name} ${new Date(minutes * minute).toISOString().slice(11, 16)}`;
}

/** Builds a form field for a weekday and a time. */
export function weeklyField(label: string): typeof weeklyTime {
  return field.custom(weeklyTime.describe(label), {
    label,
    hint: "A day of the week and a time, in the server's time zone",
    placeholder: "Monday 09:00",
    parse: parseWeeklyTime,
    format: formatWeeklyTime,
    show: formatWeeklyTime,
  });
}
