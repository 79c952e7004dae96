import { randomBytes } from "node:crypto";
import type { User } from "./user.ts";

const CODE_LIFETIME = 10 * 60_000;
export const TOKEN_SECONDS = 7 * 24 * 3600;

interface Grant {
  user: User;
  scopes: string[];
}

export interface Token extends Grant {
  token: string;
}

/** The application's OAuth2 page in the developer portal, and what users have granted it. */
export class OAuth {
  readonly clientSecret = randomBytes(24).toString("base64url");
  /** A redirect must match one of these exactly. */
  redirectUris: string[] = [];
  readonly #codes = new Map<string, Grant & { redirectUri: string; expiresAt: number }>();
  readonly #tokens = new Map<string, Grant & { expiresAt: number }>();
  readonly #now: () => number;

  constructor(now: () => number) {
    this.#now = now;
  }

  issueCode(grant: Grant & { redirectUri: string }): string {
    const code = randomBytes(22).toString("base64url");
    this.#codes.set(code, { ...grant, expiresAt: this.#now() + CODE_LIFETIME });
    return code;
  }

  /** A code works once, and only with the redirect that it was issued for. */
  redeem(code: string, redirectUri: string | null): Token | undefined {
    const grant = this.#codes.get(code);
    this.#codes.delete(code);
    if (!grant || grant.expiresAt < this.#now() || grant.redirectUri !== redirectUri) return undefined;
    return this.issueToken(grant);
  }

  issueToken({ user, scopes }: Grant): Token {
    const token = randomBytes(22).toString("base64url");
    this.#tokens.set(token, { user, scopes, expiresAt: this.#now() + TOKEN_SECONDS * 1000 });
    return { token, user, scopes };
  }

  findGrant(token: string): Grant | undefined {
    const grant = this.#tokens.get(token);
    return grant && grant.expiresAt > this.#now() ? grant : undefined;
  }
}
