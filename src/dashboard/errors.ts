import type { Context } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { Scope } from "./scope.ts";
import { errorPage, loginPage } from "./ui/public-pages.ts";

/** Responds with an error page, or with JSON if the request asked for it. `reason` is Discord markdown. */
export async function errorResponse(
  c: Context<Scope>,
  status: ContentfulStatusCode,
  reason: string,
): Promise<Response> {
  if (wantsJson(c)) return c.json({ error: reason }, status);
  const { pathname, search } = new URL(c.req.url);
  const next = c.req.method === "GET" ? pathname + search : undefined;
  if (status === 401 || status === 400) return c.html(loginPage({ next, reason }), status);
  return c.html(errorPage(status, reason, c.get("session")), status);
}

export function wantsJson({ req }: Context<Scope>): boolean {
  return [req.header("Accept"), req.header("Content-Type")].some((type) => type?.startsWith("application/json"));
}
