import type { MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/;

/**
 * The playground has no login, so no other site may drive it from the user's browser. The Host check stops DNS
 * rebinding; the other two stop requests from any other origin, another port of this machine included.
 */
export const ownOriginOnly: MiddlewareHandler = async (c, next) => {
  const host = c.req.header("host") ?? "";
  const origin = c.req.header("origin") ?? `http://${host}`;
  const site = c.req.header("sec-fetch-site") ?? "none";
  const followsLink = c.req.method === "GET" && c.req.path === "/";
  const isOwn = origin === `http://${host}` && (site === "none" || site === "same-origin" || followsLink);
  if (LOOPBACK_HOST.test(host) && isOwn) return next();
  return c.json({ error: "The playground only accepts requests from its own page, at 127.0.0.1 or localhost." }, 403);
};

export function strictHeaders(imageOrigins: string[]): MiddlewareHandler {
  return secureHeaders({
    strictTransportSecurity: false,
    contentSecurityPolicy: {
      defaultSrc: ["'none'"],
      scriptSrc: ["'self'"],
      styleSrc: ["'self'"],
      connectSrc: ["'self'"],
      imgSrc: ["'self'", ...imageOrigins],
      baseUri: ["'none'"],
      formAction: ["'none'"],
      frameAncestors: ["'none'"],
      requireTrustedTypesFor: ["'script'"],
    },
  });
}
