/** Removes NUL characters and replaces lone surrogates, since Postgres can store neither. */
export function toStorableText(text: string): string {
  return text.replaceAll("\0", "").toWellFormed();
}
