const DISCORD_ORIGINS = ["https://cdn.discordapp.com", "https://media.discordapp.net"];
const TIMEOUT_MS = 10_000;

/** The companion often runs in a home network, so it downloads only from Discord or from `DISCORD_API_BASE`. */
export function isDiscordUrl(url: string, apiBase: string): boolean {
  const { origin, pathname } = new URL(url);
  return (
    DISCORD_ORIGINS.includes(origin) || (origin === new URL(apiBase).origin && pathname.startsWith("/attachments/"))
  );
}

/** Downloads the first `maxBytes` of a message's attachment. */
export async function fetchAttachment(url: string, maxBytes: number, apiBase: string): Promise<Buffer> {
  if (!isDiscordUrl(url, apiBase)) throw new Error("That isn't a Discord attachment URL.");
  const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`Discord responded with HTTP ${response.status}.`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    size += chunk.byteLength;
    if (size >= maxBytes) break;
  }
  return Buffer.concat(chunks, Math.min(size, maxBytes));
}
