import { Locale } from "discord-api-types/v10";
import * as z from "zod";
import type { GuildContext } from "../context.ts";
import { UserError } from "../errors/user-error.ts";
import { buildChoiceInput } from "../forms/choice-fields.ts";
import { entryToList, withControl } from "../forms/control.ts";
import type { Translate } from "../services/translate.ts";
import { getLanguageName } from "../text/languages.ts";

/** A dropdown holds this many options. */
const maxChoices = 25;

/** Features can add languages, so the choices depend on the bot. */
function listChoices(t: Translate): Readonly<Record<string, string>> {
  const all = { auto: "Same as the server's Discord language", ...t.listLanguages() };
  return Object.fromEntries(Object.entries(all).slice(0, maxChoices));
}

const storedLanguage: z.ZodType<string, string> = z.literal(["auto", ...Object.values(Locale)]);

/** The `language` of the section `server`, which `GuildSettings.locale` reads. */
export const languageField = withControl(storedLanguage, {
  label: "Language",
  hint: "Used for logs, welcome messages and other posts. Replies use each member's own Discord language",
  input: (slot) => buildChoiceInput(listChoices(slot.t), slot),
  toEntry: (value) => value,
  fromEntry: (entry) => entryToList(entry)[0],
  show: (value, t) => t.declared(listChoices(t)[value] ?? getLanguageName(value)),
  inspect(value, { ctx }) {
    if (value in listChoices(ctx.t)) return;
    throw new UserError("I'm not translated into that language. Choose another one.");
  },
}).default("auto");

/** Switches the context to the server's language, for messages to everyone, such as log entries and shared boards. */
export function withServerLocale<Context extends Pick<GuildContext, "t" | "settings">>(ctx: Context): Context {
  return { ...ctx, t: ctx.t.forLocale(ctx.settings.locale) };
}
