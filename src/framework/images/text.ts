import { clip } from "../../platform/text/clip.ts";
import { displayName, type Person } from "../entities.ts";
import { type Svg, svg } from "./svg.ts";

export interface TextStyle {
  /** The start of the baseline. */
  readonly x: number;
  readonly y: number;
  /** The available width. Longer text fades out. */
  readonly width: number;
  readonly size: number;
  readonly color: string;
  readonly bold?: boolean;
}

const maxTextLength = 200;
/** What Noto Sans covers: three alphabets, their accents, punctuation and currency signs. */
const covered =
  /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\u0020-\u007e\u00a0-\u036f\u2010-\u2027\u2030-\u205e\u20a0-\u20bf]/u;
/** A string instead of a regex literal, because parsing that would load Unicode's emoji tables at start-up. */
const emojiPattern = String.raw`(\p{RGI_Emoji})`;

/** Draws one line of user text of any length. Emoji are drawn as outlines, and unsupported characters are dropped. */
export function textLine(text: string, { x, y, width, size, color, bold = false }: TextStyle): Svg {
  const emoji = new RegExp(emojiPattern, "v");
  const id = `fade-${x}-${y}`;
  // The renderer's font fallback garbles lines. Setting `y` makes it shape each run separately, after the previous one.
  const runs = clip(normalize(text), maxTextLength)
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

/** Returns the display name or, if the fonts lack most of its letters, the username, which is always ASCII. */
export function drawableName(person: Person): string {
  const name = displayName(person);
  const letters = normalize(name).match(/\p{L}/gu) ?? [];
  const drawn = letters.filter((letter) => covered.test(letter));
  return drawn.length * 2 > letters.length ? name : person.username;
}

/** Converts the decorative alphabets that names often use into plain letters. */
function normalize(text: string): string {
  return text.normalize("NFKC");
}
