/** UTF-16 shows in its byte-order mark or, without one, in the zero half of the first character. */
export function detectUnicodeEncoding([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

/** What Windows-1252 has at 0x80 to 0x9F, where Latin-1 and Unicode have control characters. A space is unassigned. */
const windowsCharacters = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";

/** Repairs text that its site converted from the wrong encoding, which leaves control characters in it. */
export function repairText(text: string): string {
  return text
    .replace(/[\u00c2-\u00f4][\u0080-\u00bf]+/g, (run) => {
      const decoded = new TextDecoder().decode(Uint8Array.from(run, (character) => character.charCodeAt(0)));
      return /\p{Cc}/u.test(run) && !decoded.includes("\ufffd") ? decoded : run;
    })
    .replace(/(?!\s)\p{Cc}/gu, (control) => windowsCharacters[control.charCodeAt(0) - 0x80]?.trim() ?? "");
}

/** A file as any editor or shell may have saved it, with plain line ends. A code page's letters come out as U+FFFD. */
export function decodeTextFile(bytes: Uint8Array): string {
  return new TextDecoder(detectUnicodeEncoding(bytes)).decode(bytes).replace(/\r{0,2}\n|\r/g, "\n");
}
