/** 64 bits of the text's SHA-256, in at most 13 characters. Postgres stores these, so the recipe never changes. */
export async function hashText(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return new DataView(hash).getBigUint64(0).toString(36);
}
