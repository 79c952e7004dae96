/**
 * Returns 64 bits of the text's SHA-256, in at most 13 characters. These are stored, so the algorithm must never
 * change.
 */
export async function hashText(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new DataView(hash).getBigUint64(0).toString(36);
}
