/** Markup that `svg` made, and so may be nested as it is. */
export interface Svg {
  readonly markup: string;
}

type Part = string | number | Svg | readonly Svg[];

/** A template tag that escapes every string, whether it stands in text or in a quoted attribute. */
export function svg(literals: TemplateStringsArray, ...parts: readonly Part[]): Svg {
  return { markup: String.raw({ raw: literals }, ...parts.map(markupOf)) };
}

function markupOf(part: Part): string {
  if (typeof part === "number") return String(part);
  if (typeof part !== "string") return "markup" in part ? part.markup : part.map(markupOf).join("");
  // XML has no way to write a control character, even escaped.
  const legal = part.toWellFormed().replace(/[\p{Cc}\p{Noncharacter_Code_Point}]/gu, " ");
  return legal.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
