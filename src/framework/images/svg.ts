/** Markup built by `svg`, which is safe to nest without escaping. */
export interface Svg {
  readonly markup: string;
}

type Part = string | number | Svg | readonly Svg[];

/** A template tag for SVG markup. It escapes every interpolated string, in text and in quoted attributes. */
export function svg(literals: TemplateStringsArray, ...parts: readonly Part[]): Svg {
  return { markup: String.raw({ raw: literals }, ...parts.map(toMarkup)) };
}

function toMarkup(part: Part): string {
  if (typeof part === "number") return String(part);
  if (typeof part !== "string") return "markup" in part ? part.markup : part.map(toMarkup).join("");
  // XML cannot contain control characters, even as escapes.
  const legal = part.toWellFormed().replace(/[\p{Cc}\p{Noncharacter_Code_Point}]/gu, " ");
  return legal.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
