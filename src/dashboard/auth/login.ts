import { reportFailure, UserError } from "edgewise";
import { limitBody } from "edgewise/http";
import { type Context, Hono, type MiddlewareHandler } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { errorResponse } from "../errors.ts";
import type { Scope, Session } from "../scope.ts";
import { loginCookie, sessionCookie } from "./cookies.ts";
import { buildConsentUrl, createSession, getRedirectUri } from "./oauth.ts";

const home = "/dashboard";
/** The allowed redirect targets after login. This prevents open redirects and redirect loops. */
const serverPathPattern = /^\/dashboard\/servers\/[\w/?&=%.+-]{1,300}$/;
const maxBodyBytes = 1024 * 1024;

export const login = new Hono<Scope>()
  .get("/login", async (c) => {
    const state = crypto.randomUUID();
    await loginCookie.write(c, { state, next: c.req.query("next")?.match(serverPathPattern)?.[0] ?? home });
    return c.redirect(buildConsentUrl(c.env.app, getRedirectUri(c.req.url), state));
  })
  .get("/callback", async (c) => {
    const { state = "", code } = c.req.query();
    const pendingLogin = await loginCookie.take(c);
    if (!pendingLogin || !(await timingSafeEqual(pendingLogin.state, state))) {
      return errorResponse(c, 400, "That login has expired or was started in another browser. Please log in again.");
    }
    if (!code) return errorResponse(c, 400, "You canceled the login on Discord. Log in again to continue.");
    try {
      await sessionCookie.write(c, await createSession(c.env.app, code, getRedirectUri(c.req.url)));
      return c.redirect(pendingLogin.next, 303);
    } catch (error) {
      return errorResponse(c, error instanceof UserError ? 400 : 502, reportFailure(c.env.app, error));
    }
  });

/** Requires a session, and for a POST also a valid CSRF token. */
export const requireSession: MiddlewareHandler<Scope> = async (c, next) => {
  const session = await sessionCookie.read(c);
  if (!session) return errorResponse(c, 401, "Log in to continue.");
  c.set("session", session);
  if (c.req.method !== "POST") return next();
  const tooLarge = (): Promise<Response> => errorResponse(c, 413, "That's too large. The limit is 1 MB.");
  return limitBody(maxBodyBytes, tooLarge)(c, async () => {
    if (await hasValidCsrfToken(c, session)) return next();
    c.res = await errorResponse(c, 403, "This form has expired. Go back, reload the page and try again.");
  });
};

async function hasValidCsrfToken({ req }: Context<Scope>, { csrf }: Session): Promise<boolean> {
  const own = new URL(req.url).origin;
  if ((req.header("Origin") ?? own) !== own) return false;
  const token = req.header("X-CSRF-Token") ?? (await req.formData().catch(() => undefined))?.get("csrf");
  return typeof token === "string" && timingSafeEqual(csrf, token);
}
