/** Detects UTF-16 by its byte-order mark or by a zero byte in the first character. Anything else counts as UTF-8. */
export function detectUnicodeEncoding([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/**
 * The Windows-1252 characters at 0x80 to 0x9F, where Unicode has control characters. A space marks an unassigned one.
 */
const windowsCharacters = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** Repairs text that a website decoded with the wrong encoding, which leaves control characters in it. */
export function repairText(text: string): string {
  return text
    .replace(/[\u00c2-\u00f4][\u0080-\u00bf]+/g, (run) => {
      const decoded = new TextDecoder().decode(Uint8Array.from(run, (character) => character.charCodeAt(0)));
      return /\p{Cc}/u.test(run) && !decoded.includes("\ufffd") ? decoded : run;
    })
    .replace(/(?!\s)\p{Cc}/gu, (control) => windowsCharacters[control.charCodeAt(0) - 0x80]?.trim() ?? "");
}

/** Decodes a UTF-8 or UTF-16 file, and normalizes its line endings. Letters in a legacy code page become U+FFFD. */
export function decodeTextFile(bytes: Uint8Array): string {
  return new TextDecoder(detectUnicodeEncoding(bytes)).decode(bytes).replace(/\r{0,2}\n|\r/g, "\n");
}
