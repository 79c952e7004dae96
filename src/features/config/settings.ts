import * as z from "zod";
import { field, isTimeZone, languageField, plainLine, settingsSection, UserError } from "../../framework/index.ts";

export const serverSettings = settingsSection({
  id: "server",
  title: "Server",
  description: "What all features share",
  schema: z.object({
    timeZone: field
      .custom(z.string().refine(isTimeZone, "That is not a time zone."), {
        label: "Time zone",
        hint: 'What "today" and scheduled times mean here. A city will do',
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
  throw new UserError("I don't know the time zone {text}. Name a region and a large city, such as America/New_York.", {
    text: plainLine(text),
  });
}
