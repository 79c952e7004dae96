import { detectUnicodeEncoding } from "edgewise/text";

export interface Decoded {
  readonly text: string;
  readonly guessed: boolean;
}

/**
 * A declared encoding is often just a server's default, and other encodings are almost never valid UTF-8 by chance.
 * So valid UTF-8 wins, followed by the XML declaration, and then the Content-Type.
 */
export function decode(bytes: Uint8Array, contentType: string | null): Decoded {
  const head = new TextDecoder().decode(bytes.subarray(0, 500));
  const declared = [
    /<\?xml[^>]*\sencoding\s*=\s*["']([\w:.-]+)/i.exec(head),
    /charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? ""),
  ]
    .map((match) => resolveEncoding(match?.[1]))
    .find((encoding) => encoding !== undefined && !encoding.startsWith("utf-"));
  const readAs = (encoding: string, guessed = false): Decoded => ({
    text: new TextDecoder(encoding).decode(bytes),
    guessed,
  });

  const marked = detectUnicodeEncoding(bytes);
  if (marked !== "utf-8") return readAs(marked);
  // This encoding uses only seven bits, so it always looks like valid UTF-8.
  if (declared === "iso-2022-jp") return readAs(declared);

  const unicode = readAs("utf-8");
  const broken = countMatches(unicode.text, /\ufffd/g);
  if (broken === 0) return unicode;
  if (declared) return readAs(declared);
  // A few broken characters among many valid ones usually mean that a summary was truncated mid-character.
  return countMatches(unicode.text, /[\u0080-\ufffc]/g) > broken ? unicode : readAs("windows-1252", true);
}

function resolveEncoding(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function countMatches(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, "").length;
}
