import { type GuildContext, localMap, minute, UserError } from "edgewise";
import { emailVariables } from "./variables.ts";

export const codeLifetime = 15 * minute;
const codeLength = 8;
const maxAttempts = 5;
/** The maximum number of PBKDF2 iterations that Cloudflare allows. */
const iterations = 100_000;

interface Challenge {
  readonly addressHash: string;
  readonly salt: string;
  readonly codeHash: string;
  readonly tries: number;
  readonly expiresAt: number;
}

/** Each member's pending code, by user ID. A new code replaces the previous one. */
export const challenges = localMap<Challenge>("email.challenges");

export function generateCode(): string {
  // Taking the remainder of 64 random bits makes the modulo bias negligible.
  const [random = 0n] = crypto.getRandomValues(new BigUint64Array(1));
  return String(random % 10n ** BigInt(codeLength)).padStart(codeLength, "0");
}

/** Salted with the server's ID, so that nobody can match a person across servers. */
export async function hashAddress(ctx: GuildContext, identity: string): Promise<string> {
  return `v1:${await slowHash(ctx, identity, ctx.guildId)}`;
}

export async function saveChallenge(
  ctx: GuildContext,
  userId: string,
  addressHash: string,
  code: string,
): Promise<void> {
  const salt = crypto.randomUUID();
  const codeHash = await slowHash(ctx, code, salt);
  const expiresAt = Date.now() + codeLifetime;
  challenges.set(ctx, userId, { addressHash, salt, codeHash, tries: 0, expiresAt }, codeLifetime);
}

/**
 * Returns the hash of the address that the code was sent to. Only a wrong code uses up an attempt. The caller must hold
 * the member's lock.
 */
export async function checkCode(ctx: GuildContext, userId: string, input: string): Promise<string> {
  const challenge = challenges.get(ctx, userId);
  if (!challenge) throw new UserError("You don't have an active code. Click Verify to get a new one.");
  const code = input.normalize("NFKC").replace(/[\s.-]/g, "");
  if (code.length !== codeLength || /\D/.test(code)) {
    throw new UserError("The code must be {codeLength} digits long. Copy it from the email and try again.", {
      codeLength,
    });
  }
  if ((await slowHash(ctx, code, challenge.salt)) === challenge.codeHash) return challenge.addressHash;

  const tries = challenge.tries + 1;
  if (tries >= maxAttempts) {
    challenges.delete(ctx, userId);
    throw new UserError("That code is incorrect, and you have no attempts left. Click Verify to get a new code.");
  }
  challenges.set(ctx, userId, { ...challenge, tries }, challenge.expiresAt - Date.now());
  throw new UserError("That code is incorrect. Attempts left: {left}.", { left: maxAttempts - tries });
}

/** A slow hash, because there are few enough possible addresses and codes to brute-force a fast one. */
async function slowHash({ config }: GuildContext, text: string, salt: string): Promise<string> {
  const encoder = new TextEncoder();
  const key = await crypto.subtle.importKey("raw", encoder.encode(text), "PBKDF2", false, ["deriveBits"]);
  const peppered = encoder.encode(`${salt}/${emailVariables.read(config).EMAIL_HASH_SECRET ?? ""}`);
  const bits = await crypto.subtle.deriveBits(
    { name: "PBKDF2", hash: "SHA-256", salt: peppered, iterations },
    key,
    256,
  );
  return btoa(String.fromCharCode(...new Uint8Array(bits)));
}
