import type { Translate } from "../../framework/index.ts";

const placeholders = ["user", "name", "server", "count"] as const;
const placeholderPattern = /\{\s*([\w.]+)\s*\}/g;

export type TemplateValues = Readonly<Record<(typeof placeholders)[number], string>>;

function findPlaceholder(word: string): keyof TemplateValues | undefined {
  return placeholders.find((name) => name === word.toLowerCase());
}

/** What a server gets until an admin rewrites it. */
export function getDefaultTemplate(t: Translate): string {
  return t("Welcome to **{server}**, {user}!", { server: "{server}", user: "{user}" });
}

export function hasOnlyKnownPlaceholders(template: string): boolean {
  return [...template.matchAll(placeholderPattern)].every(([, word = ""]) => findPlaceholder(word));
}

/** One pass, so that a member called `{server}` stays that. */
export function fillTemplate(template: string, values: TemplateValues): string {
  return template.replace(placeholderPattern, (whole, word: string) => {
    const name = findPlaceholder(word);
    return name ? values[name] : whole;
  });
}
