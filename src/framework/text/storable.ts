/** Without what Postgres cannot store: a NUL, or half of a surrogate pair. */
export function toStorableText(text: string): string {
  return text.replaceAll("\0", "").toWellFormed();
}
