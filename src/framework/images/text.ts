import { clip } from "../../platform/text/clip.ts";
import { displayName, type Person } from "../entities.ts";
import { type Svg, svg } from "./svg.ts";

export interface TextStyle {
  /** Where the baseline starts. */
  readonly x: number;
  readonly y: number;
  /** The room that it has. Text that needs more fades out. */
  readonly width: number;
  readonly size: number;
  readonly color: string;
  readonly bold?: boolean;
}

const maxTextLength = 200;
/** What Noto Sans covers: three alphabets, their accents, punctuation and currency signs. */
const covered =
  /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\u0020-\u007e\u00a0-\u036f\u2010-\u2027\u2030-\u205e\u20a0-\u20bf]/u;
/** Not a literal: parsing one would load Unicode's emoji tables while the Worker starts. */
const emojiPattern = String.raw`(\p{RGI_Emoji})`;

/** One line of someone's words, of any length. Emoji are drawn as outlines, and what no font has is left out. */
export function textLine(text: string, { x, y, width, size, color, bold = false }: TextStyle): Svg {
  const emoji = new RegExp(emojiPattern, "v");
  const id = `fade-${x}-${y}`;
  // The renderer's own font fallback garbles a line. A `y` makes it shape each run alone, from where the last ended.
  const runs = clip(simplified(text), maxTextLength)
    .split(emoji)
    .map((run) =>
      emoji.test(run)
        ? svg`<tspan y="${y}" font-family="Noto Emoji">${run.replaceAll("\ufe0f", "")}</tspan>`
        : svg`<tspan y="${y}">${[...run].filter((character) => covered.test(character)).join("")}</tspan>`,
    );
  return svg`
    <linearGradient id="${id}" gradientUnits="userSpaceOnUse" x1="${x + width - size}" x2="${x + width}">
      <stop stop-color="${color}"/><stop offset="1" stop-color="${color}" stop-opacity="0"/>
    </linearGradient>
    <text x="${x}" y="${y}" font-size="${size}" font-weight="${bold ? 700 : 400}" fill="url(#${id})">${runs}</text>`;
}

/** The name to draw. Where the fonts lack most of its letters it is the username, which Discord keeps to ASCII. */
export function drawableName(person: Person): string {
  const name = displayName(person);
  const letters = simplified(name).match(/\p{L}/gu) ?? [];
  const drawn = letters.filter((letter) => covered.test(letter));
  return drawn.length * 2 > letters.length ? name : person.username;
}

/** Turns the ornamental alphabets that names are often written in into plain letters. */
function simplified(text: string): string {
  return text.normalize("NFKC");
}
