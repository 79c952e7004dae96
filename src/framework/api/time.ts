// `edgewise/time`: local dates, weekly schedules and timeouts.

export { awaitAll } from "../../platform/await-all.ts";
export { sleep, waitAtMost, withTimeout } from "../../platform/timeout.ts";
export { addDays, getLocalDate, getToday, isTimeZone } from "../time/dates.ts";
export { formatWeeklyTime, nextWeekly, weeklyField } from "../time/weekly.ts";
