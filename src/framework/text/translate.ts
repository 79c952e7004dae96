import type { Catalogue } from "../../languages/language.ts";
import { permissionLabel } from "../guards/permissions.ts";
import type { Translate } from "../services/translate.ts";
import { splitDuration } from "./duration.ts";
import {
  buildCatalogue,
  defaultLocale,
  isBuiltInLocale,
  listLanguageNames,
  listLocales,
  type TranslatedFeatures,
} from "./languages.ts";
import type { Value, Values } from "./placeholders.ts";

export { defaultLocale };

const noFeatures: TranslatedFeatures = [];
const translators = new WeakMap<TranslatedFeatures, Map<string, Translate>>();

/**
 * Returns the `t` function for a Discord locale. An unsupported locale gets English text and number formats. In a
 * handler, use `ctx.t.forLocale`, which includes the translations of the bot's features.
 */
export function translator(requested: string = defaultLocale, features: TranslatedFeatures = noFeatures): Translate {
  const byLocale = translators.get(features) ?? new Map<string, Translate>();
  const known = byLocale.get(requested);
  if (known) return known;
  const isSupported = [defaultLocale, "en-GB"].includes(requested) || listLocales(features).includes(requested);
  if (!isSupported) return translator(defaultLocale, features);
  const t = createTranslator(requested, buildCatalogue(requested, features), features);
  translators.set(features, byLocale.set(requested, t));
  return t;
}

export function createTranslator(
  locale: string,
  { commands, options, texts }: Catalogue,
  features: TranslatedFeatures = noFeatures,
): Translate {
  // In a language that only some features have, the other texts stay entirely English, including their numbers and lists.
  const isPartial = !isBuiltInLocale(locale);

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
    if (isPartial && !text) return translator()<string>(source, values);
    return fill((typeof text === "string" && text) || source, values);
  };

  const plural: Translate["plural"] = (count, one, other, values) => {
    const forms = getOwn(texts, other);
    const text = typeof forms === "object" && forms[new Intl.PluralRules(locale).select(count)];
    if (isPartial && !text) return translator().plural(count, one, other, values);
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
    forLocale: (other: string | undefined) => translator(other, features),
    listLanguages: () => listLanguageNames(features),
  });
}

function getOwn<T>(entries: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(entries, key) ? entries[key] : undefined;
}
