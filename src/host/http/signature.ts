/// <reference lib="esnext.typedarrays" />
import { verifyKey } from "discord-interactions";

declare module "discord-interactions" {
  /** It accepts the signature as bytes too, and `Uint8Array.fromHex` is far quicker than its own decoding. */
  export function verifyKey(
    body: ArrayBuffer,
    signature: Uint8Array,
    timestamp: string,
    key: CryptoKey,
  ): Promise<boolean>;
}

/** Discord defines no replay window. Ours is shorter than the time for which a guild remembers interaction IDs. */
const maxSkewSeconds = 5 * 60;

const keys = new Map<string, CryptoKey>();

/** Whether Discord signed exactly these bytes, and recently. */
export async function isSignedByDiscord(publicKey: string, headers: Headers, body: ArrayBuffer): Promise<boolean> {
  const signature = headers.get("X-Signature-Ed25519") ?? "";
  const timestamp = headers.get("X-Signature-Timestamp") ?? "";
  if (!/^[0-9a-f]{128}$/i.test(signature) || !/^\d{1,12}$/.test(timestamp)) return false;
  if (Math.abs(Date.now() / 1000 - Number(timestamp)) > maxSkewSeconds) return false;
  return verifyKey(body, Uint8Array.fromHex(signature), timestamp, keys.get(publicKey) ?? (await importKey(publicKey)));
}

async function importKey(hex: string): Promise<CryptoKey> {
  const key = await crypto.subtle.importKey("raw", Uint8Array.fromHex(hex), "Ed25519", false, ["verify"]);
  keys.set(hex, key);
  return key;
}
