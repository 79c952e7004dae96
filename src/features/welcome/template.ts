import type { Translate } from "../../framework/index.ts";

const placeholders = ["user", "name", "server", "count"] as const;
const placeholderPattern = /\{\s*([\w.]+)\s*\}/g;

export type TemplateValues = Readonly<Record<(typeof placeholders)[number], string>>;

function findPlaceholder(word: string): keyof TemplateValues | undefined {
  return placeholders.find((name) => name === word.toLowerCase());
}

/** The message that a server uses until an admin changes it. */
export function getDefaultTemplate(t: Translate): string {
  return t("Welcome to **{server}**, {user}!", { server: "{server}", user: "{user}" });
}

export function hasOnlyKnownPlaceholders(template: string): boolean {
  return [...template.matchAll(placeholderPattern)].every(([, word = ""]) => findPlaceholder(word));
}

/** Replaces in a single pass, so that a placeholder in a member's name is left as it is. */
export function fillTemplate(template: string, values: TemplateValues): string {
  return template.replace(placeholderPattern, (whole, word: string) => {
    const name = findPlaceholder(word);
    return name ? values[name] : whole;
  });
}
