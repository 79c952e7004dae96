import { hour, minute, second } from "edgewise";
import type { Context } from "hono";
import { deleteCookie, getSignedCookie, setSignedCookie } from "hono/cookie";
import type { CookieOptions } from "hono/utils/cookie";
import * as z from "zod";
import { type Scope, session } from "../scope.ts";
import { dashboardVariables } from "../variables.ts";

export interface SignedCookie<Value> {
  /** Returns `undefined` if the cookie is missing, has been tampered with or has expired. */
  read(c: Context<Scope>): Promise<Value | undefined>;
  /** Reads it and deletes it. */
  take(c: Context<Scope>): Promise<Value | undefined>;
  write(c: Context<Scope>, value: Value): Promise<void>;
}

/** The expiry time is signed along with the value, because a stolen cookie would ignore `Max-Age`. */
function signedCookie<Value>(name: string, lifetime: number, schema: z.ZodType<Value>): SignedCookie<Value> {
  const contents = z.object({ value: schema, expiresAt: z.number() });
  // Each cookie has its own signing key, so that one cannot be substituted for another.
  const getKey = ({ env }: Context<Scope>): string =>
    [name, dashboardVariables.read(env.app.config).DISCORD_CLIENT_SECRET, env.app.config.DISCORD_TOKEN].join(" ");

  async function read(c: Context<Scope>): Promise<Value | undefined> {
    const json = await getSignedCookie(c, getKey(c), name, getCookieOptions(c).prefix);
    const found = json ? contents.safeParse(JSON.parse(json)).data : undefined;
    return found && found.expiresAt > Date.now() ? found.value : undefined;
  }

  return {
    read,
    async take(c) {
      const value = await read(c);
      if (value !== undefined) deleteCookie(c, name, getCookieOptions(c));
      return value;
    },
    write(c, value) {
      const json = JSON.stringify({ value, expiresAt: Date.now() + lifetime });
      return setSignedCookie(c, name, json, getKey(c), { ...getCookieOptions(c), maxAge: lifetime / second });
    },
  };
}

/** Plain HTTP is served only on loopback addresses, where some browsers reject secure cookies. */
function getCookieOptions({ req }: Context<Scope>): CookieOptions {
  return { httpOnly: true, sameSite: "Lax", prefix: req.url.startsWith("https:") ? "host" : undefined };
}

export const sessionCookie = signedCookie("edgewise_session", 12 * hour, session);
export const loginCookie = signedCookie(
  "edgewise_login",
  10 * minute,
  z.object({ state: z.string(), next: z.string() }),
);
export const noticeCookie = signedCookie("edgewise_notice", minute, z.string());
