import { languages } from "../../languages/index.ts";
import type { Catalogue } from "../../languages/language.ts";
import { permissionLabel } from "../guards/permissions.ts";
import type { Translate } from "../services/translate.ts";
import { splitDuration } from "./duration.ts";
import type { Value, Values } from "./placeholders.ts";

export const defaultLocale = "en-US";

const english: Catalogue = { commands: {}, options: {}, texts: {} };
const translators = new Map<string, Translate>();

/** Returns the `t` function for a Discord locale. An unsupported locale gets English text and number formats. */
export function translator(requested: string = defaultLocale): Translate {
  const language = languages.find(({ locales }) => locales.includes(requested));
  const locale = language || requested === "en-GB" ? requested : defaultLocale;
  const t = translators.get(locale) ?? createTranslator(locale, language?.catalogue() ?? english);
  translators.set(locale, t);
  return t;
}

export function createTranslator(locale: string, { commands, options, texts }: Catalogue): Translate {
  const duration = (milliseconds: number): string =>
    splitDuration(milliseconds)
      .map(({ unit, amount }) => amount.toLocaleString(locale, { style: "unit", unit, unitDisplay: "long" }))
      .join(" ");

  const formatValue = (value: Value): string => {
    if (typeof value === "string") return value;
    if (typeof value === "number") return value.toLocaleString(locale);
    if ("permissions" in value)
      return formatValue({ list: value.permissions.map((one) => translate(permissionLabel(one))) });
    return "list" in value ? new Intl.ListFormat(locale).format(value.list) : duration(value.duration);
  };

  // Replace in a single pass, so that braces inside a value are not treated as placeholders.
  const fill = (text: string, values: Values = {}): string =>
    text.replace(/\{(\w+)\}/g, (placeholder, name: string) => {
      const value = getOwn(values, name);
      return value === undefined ? placeholder : formatValue(value);
    });

  const translate = (source: string, values?: Values): string => {
    const text = getOwn(texts, source);
    return fill((typeof text === "string" && text) || source, values);
  };

  const plural: Translate["plural"] = (count, one, other, values) => {
    const forms = getOwn(texts, other);
    const text = typeof forms === "object" && forms[new Intl.PluralRules(locale).select(count)];
    return fill(text || (count === 1 ? one : other), { ...values, count });
  };

  const command = (name: string): string => {
    const [, appsEntry] = /^(?:user|message):(.+)$/.exec(name) ?? [];
    if (appsEntry) return getOwn(commands, name) || appsEntry;
    const words = name.split(" ");
    return `/${words.map((word, index) => getOwn(commands, words.slice(0, index + 1).join(" ")) || word).join(" ")}`;
  };

  const option = (name: string): string => getOwn(options, name) || name;

  return Object.assign(translate, {
    declared: (text: string) => translate(text),
    plural,
    duration,
    command,
    option,
    locale,
  });
}

function getOwn<T>(entries: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(entries, key) ? entries[key] : undefined;
}
