import { hour, minute, second } from "edgewise";

type Day = readonly [year: number, month: number, day: number];

/** Hours ahead of UTC. Names with several common meanings, such as IST, are left out. */
const zones: readonly (readonly [hours: number, names: string])[] = [
  [-10, "HST"],
  [-9, "AKST"],
  [-8, "PST AKDT"],
  [-7, "MST PDT"],
  [-6, "CST MDT"],
  [-5, "EST CDT"],
  [-4, "EDT"],
  [-3, "BRT ART"],
  [0, "Z UT UTC GMT WET"],
  [1, "CET MET MEZ BST WEST WAT"],
  [2, "CEST MEST MESZ EET SAST"],
  [3, "EEST MSK TRT EAT"],
  [7, "WIB ICT"],
  [8, "HKT SGT AWST"],
  [9, "JST KST"],
  [9.5, "ACST"],
  [10, "AEST"],
  [10.5, "ACDT"],
  [11, "AEDT"],
  [12, "NZST"],
  [13, "NZDT"],
];

/** How each month's name starts in English, German, French, Spanish, Portuguese, Italian and Dutch. */
const months = [
  /^(jan|jän|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pbv]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ago|ao[uû])/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];

const timePattern = /(?<![\d+-])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.?m\b\.?|uhr\b)?(.*)/i;

/**
 * Reads a date as feeds write it, or returns `undefined` rather than guess. `Date.parse` would swap the day and month of
 * a European date. A time without a zone is UTC. The feed's language decides what 05/10/2026 means.
 */
export function parseDate(given: string | undefined, language?: string): number | undefined {
  const text = given?.trim().slice(0, 100) ?? "";
  if (/^\d{10}$/.test(text)) return Number(text) * second;

  const day = parseDay(text.toLowerCase(), language);
  const time = parseTime(text);
  if (!day || time === undefined) return undefined;
  const [year, month, dayOfMonth] = day;
  const midnight = new Date(Date.UTC(year, month - 1, dayOfMonth));
  const exists = year >= 1970 && year < 3000 && midnight.getUTCMonth() === month - 1;
  // Many sites write the Unix epoch for a missing date.
  return exists && midnight.getTime() > 0 ? midnight.getTime() + time : undefined;
}

function parseDay(text: string, language: string | undefined): Day | undefined {
  const yearFirst = /(?<!\d)(\d{4})([-/.])(\d{1,2})\2(\d{1,2})/.exec(text);
  if (yearFirst) return [Number(yearFirst[1]), Number(yearFirst[3]), Number(yearFirst[4])];

  const numeric = /(?<!\d)(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)/.exec(text);
  if (numeric) {
    const [first, next, year] = [Number(numeric[1]), Number(numeric[3]), fullYear(numeric[4])];
    const dayFirst = numeric[2] === "." || isDayFirst(first, next, language);
    if (dayFirst === undefined) return undefined;
    return dayFirst ? [year, next, first] : [year, first, next];
  }

  const named = (
    /(?<!\d)(?<day>\d{1,2})(?:\.|st|nd|rd|th|er)?[ -]+(?:de )?(?<month>\p{L}+)[.,]*[ -]+(?:de )?(?<year>\d{4}|\d\d)/u.exec(
      text,
    ) ?? /(?<month>\p{L}+)\.? +(?<day>\d{1,2})(?:st|nd|rd|th)?\b.*?(?<![+-])\b(?<year>\d{4})\b/u.exec(text)
  )?.groups;
  const month = months.findIndex((pattern) => pattern.test(named?.month ?? "")) + 1;
  return month > 0 ? [fullYear(named?.year), month, Number(named?.day)] : undefined;
}

function isDayFirst(first: number, next: number, language: string | undefined): boolean | undefined {
  if (first > 12 || next > 12 || first === next) return first >= next;
  return language === undefined || /^en$/i.test(language) ? undefined : !/[-_]us$/i.test(language);
}

function fullYear(digits = ""): number {
  const year = Number(digits);
  if (digits.length === 4) return year;
  return year + (year < 70 ? 2000 : 1900);
}

/** Milliseconds after midnight UTC of the date, which may be negative. */
function parseTime(text: string): number | undefined {
  const [, hours = 0, minutes = 0, seconds = 0, half, zone = ""] = timePattern.exec(text) ?? [];
  const offset = parseOffset(zone);
  if (offset === undefined) return undefined;
  const hourOfDay = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return hourOfDay * hour + Number(minutes) * minute + Number(seconds) * second - offset;
}

function parseOffset(zone: string): number | undefined {
  const [, sign, hours, minutes = 0] = /([+-])(\d{1,2}):?(\d\d)?\b/.exec(zone) ?? [];
  if (sign) return (sign === "-" ? -1 : 1) * (Number(hours) * hour + Number(minutes) * minute);
  const name = /[a-z]+/i.exec(zone)?.[0].toUpperCase() ?? "UTC";
  const known = zones.find(([, names]) => names.split(" ").includes(name));
  return known && known[0] * hour;
}
