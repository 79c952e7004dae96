import { parseSync } from "rolldown/utils";
import { OperatorError } from "../../operator-error.ts";

/** The ID also names the feature's first command, and this is Discord's limit for that. */
const MAX_LENGTH = 32;
const ADVICE = "Use the letters a to z, digits and dashes, as in `npx edgewise new suggestion-box`.";

export interface FeatureName {
  /** The name of its folder and its command too, such as `suggestion-box`. */
  readonly id: string;
  /** Such as "Suggestion box". */
  readonly title: string;
}

/** Accepts a name as people type it: `Suggestion Box`, `suggestionBox`, `suggestion_box` or `features/suggestion-box`. */
export function parseFeatureName(input: string): FeatureName {
  const name = input.trim().replace(/^(\.[\\/])?(features[\\/])?|[\\/]$/g, "");
  if (/[\\/]/.test(name)) {
    throw new OperatorError(`"${input}" is a path, but a new feature always goes in the features folder.`, ADVICE);
  }
  const words = name
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ")
    .toLowerCase()
    .replaceAll("ß", "ss")
    .match(/[\p{L}\p{N}]+/gu);
  const id = words?.join("-") ?? "";
  if (!/^[a-z\d-]+$/.test(id)) throw new OperatorError(`"${input}" can't be used as a feature's name.`, ADVICE);
  if (id.length > MAX_LENGTH) {
    throw new OperatorError(`"${id}" is longer than ${MAX_LENGTH} characters.`, "Choose a shorter name.");
  }
  return { id, title: capitalize(id.replaceAll("-", " ")) };
}

/** Picks a name for the feature's variable that is valid JavaScript, and isn't one of the `taken` names. */
export function pickIdentifier(id: string, taken: ReadonlySet<string>): string {
  const base = id.replace(/^\d/, "feature-$&").replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
  let identifier = base;
  for (let attempt = 1; taken.has(identifier) || isReserved(identifier); attempt++) {
    identifier = `${base}Feature${attempt === 1 ? "" : attempt}`;
  }
  return identifier;
}

function isReserved(word: string): boolean {
  return parseSync("name.mjs", `export const ${word} = 0;`, { showSemanticErrors: true }).errors.length > 0;
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
