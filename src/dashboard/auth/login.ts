import { type Context, Hono, type MiddlewareHandler } from "hono";
import { timingSafeEqual } from "hono/utils/buffer";
import { limitBody, reportFailure, UserError } from "../../framework/index.ts";
import { refuse } from "../refuse.ts";
import type { Scope, Session } from "../scope.ts";
import { loginCookie, sessionCookie } from "./cookies.ts";
import { consentUrl, redirectUriOf, sessionFromCode } from "./oauth.ts";

const home = "/dashboard";
/** The allowed redirect targets after login. This prevents open redirects and redirect loops. */
const serverAddress = /^\/dashboard\/servers\/[\w/?&=%.+-]{1,300}$/;
const maxBodyBytes = 1024 * 1024;

export const login = new Hono<Scope>()
  .get("/login", async (c) => {
    const state = crypto.randomUUID();
    await loginCookie.write(c, { state, next: c.req.query("next")?.match(serverAddress)?.[0] ?? home });
    return c.redirect(consentUrl(c.env.app, redirectUriOf(c.req.url), state));
  })
  .get("/callback", async (c) => {
    const { state = "", code } = c.req.query();
    const begun = await loginCookie.take(c);
    if (!begun || !(await timingSafeEqual(begun.state, state))) {
      return refuse(c, 400, "That login has expired, or began in another browser. Log in again.");
    }
    if (!code) return refuse(c, 400, "The login was cancelled on Discord.");
    try {
      await sessionCookie.write(c, await sessionFromCode(c.env.app, code, redirectUriOf(c.req.url)));
      return c.redirect(begun.next, 303);
    } catch (error) {
      return refuse(c, error instanceof UserError ? 400 : 502, reportFailure(c.env.app, error));
    }
  });

/** Requires a session, and for a POST also a valid CSRF token. */
export const requireSession: MiddlewareHandler<Scope> = async (c, next) => {
  const session = await sessionCookie.read(c);
  if (!session) return refuse(c, 401, "Log in to go on.");
  c.set("session", session);
  if (c.req.method !== "POST") return next();
  const tooLarge = (): Promise<Response> => refuse(c, 413, "That is too large. The limit is 1 MB.");
  return limitBody(maxBodyBytes, tooLarge)(c, async () => {
    if (await carriesToken(c, session)) return next();
    c.res = await refuse(c, 403, "That form has expired. Go back, reload the page and try again.");
  });
};

async function carriesToken({ req }: Context<Scope>, { csrf }: Session): Promise<boolean> {
  const own = new URL(req.url).origin;
  if ((req.header("Origin") ?? own) !== own) return false;
  const token = req.header("X-CSRF-Token") ?? (await req.formData().catch(() => undefined))?.get("csrf");
  return typeof token === "string" && timingSafeEqual(csrf, token);
}
