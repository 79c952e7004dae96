import { field, plainLine, settingsSection, UserError } from "edgewise";
import { languageField } from "edgewise/settings";
import { isTimeZone } from "edgewise/time";
import * as z from "zod";

export const serverSettings = settingsSection({
  id: "server",
  title: "Server",
  description: "Set the server's time zone and language",
  schema: z.object({
    timeZone: field
      .custom(z.string().refine(isTimeZone, "That isn't a valid time zone."), {
        label: "Time zone",
        hint: "Used for schedules and daily resets. Enter a time zone or a major city",
        placeholder: "Europe/Berlin",
        parse: parseTimeZone,
        format: (zone) => zone,
        show: plainLine,
      })
      .default("UTC"),
    language: languageField,
  }),
});

const regions = ["Europe", "America", "Asia", "Africa", "Australia", "Pacific", "Atlantic", "Indian"];

/** Parses `europe/berlin` or `New York`. Offsets and abbreviations are rejected because they ignore daylight saving. */
function parseTimeZone(text: string): string {
  const name = text.replace(/\s*\/\s*/g, "/").replace(/\s+/g, "_");
  if (/^(utc|gmt)$/i.test(name)) return "UTC";
  const timeZone = (name.includes("/") ? [name] : regions.map((region) => `${region}/${name}`)).find(isTimeZone);
  if (timeZone) return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  throw new UserError(
    "I don't recognize the time zone {text}. Enter a region and a major city, such as America/New_York.",
    { text: plainLine(text) },
  );
}
