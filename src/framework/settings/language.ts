import { languages } from "../../languages/index.ts";
import type { GuildContext } from "../context.ts";
import { field } from "../forms/field.ts";
import { defaultLocale, translator } from "../text/translate.ts";

/** Each language's name in that language, by the locale that settings store. */
export const languageNames: Readonly<Record<string, string>> = {
  [defaultLocale]: "English",
  ...Object.fromEntries(languages.map(({ locales, name }) => [locales[0], name])),
};

/** The `language` of the section `server`, which `GuildSettings.locale` reads. */
export const languageField = field
  .choice(
    "Language",
    { auto: "Same as the server's Discord language", ...languageNames },
    { hint: "Used for logs, welcome messages and other posts. Replies use each member's own Discord language" },
  )
  .default("auto");

/** Switches the context to the server's language, for messages to everyone, such as log entries and shared boards. */
export function withServerLocale<Context extends Pick<GuildContext, "t" | "settings">>(ctx: Context): Context {
  return { ...ctx, t: translator(ctx.settings.locale) };
}
