import { verifyKey } from "discord-interactions";

/** Discord defines no replay window. Ours is shorter than the time for which a guild remembers interaction IDs. */
const maxSkewSeconds = 5 * 60;

const keys = new Map<string, CryptoKey>();

/** Whether Discord signed exactly these bytes, and recently. */
export async function isSignedByDiscord(publicKey: string, headers: Headers, body: ArrayBuffer): Promise<boolean> {
  const signature = headers.get("X-Signature-Ed25519") ?? "";
  const timestamp = headers.get("X-Signature-Timestamp") ?? "";
  if (!/^[0-9a-f]{128}$/i.test(signature) || !/^\d{1,12}$/.test(timestamp)) return false;
  if (Math.abs(Date.now() / 1000 - Number(timestamp)) > maxSkewSeconds) return false;
  return verifyKey(body, signature, timestamp, keys.get(publicKey) ?? (await importKey(publicKey)));
}

async function importKey(hex: string): Promise<CryptoKey> {
  const bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
  const key = await crypto.subtle.importKey("raw", bytes, "Ed25519", false, ["verify"]);
  keys.set(hex, key);
  return key;
}
