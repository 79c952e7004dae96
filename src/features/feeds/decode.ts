import { detectUnicodeEncoding } from "../../framework/index.ts";

export interface Decoded {
  readonly text: string;
  readonly guessed: boolean;
}

/**
 * Declarations are often a server's default, while other encodings are almost never valid UTF-8 by chance.
 * So the bytes speak first, then the document, then the Content-Type.
 */
export function decode(bytes: Uint8Array, contentType: string | null): Decoded {
  const head = new TextDecoder().decode(bytes.subarray(0, 500));
  const declared = [
    /<\?xml[^>]*\sencoding\s*=\s*["']([\w:.-]+)/i.exec(head),
    /charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType ?? ""),
  ]
    .map((match) => encodingNamed(match?.[1]))
    .find((encoding) => encoding !== undefined && !encoding.startsWith("utf-"));
  const readAs = (encoding: string, guessed = false): Decoded => ({
    text: new TextDecoder(encoding).decode(bytes),
    guessed,
  });

  const marked = detectUnicodeEncoding(bytes);
  if (marked !== "utf-8") return readAs(marked);
  // This one uses seven bits only, so it always passes for UTF-8.
  if (declared === "iso-2022-jp") return readAs(declared);

  const unicode = readAs("utf-8");
  const broken = count(unicode.text, /\ufffd/g);
  if (broken === 0) return unicode;
  if (declared) return readAs(declared);
  // A summary that was cut inside a letter does not make the rest another encoding.
  return count(unicode.text, /[\u0080-\ufffc]/g) > broken ? unicode : readAs("windows-1252", true);
}

function encodingNamed(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, "").length;
}
