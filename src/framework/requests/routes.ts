import type { Context, Hono, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { timingSafeEqual } from "hono/utils/buffer";
import type { Config } from "../../platform/config.ts";
import type { AppContext } from "../context.ts";

/** What a feature's routes find on Hono's context. */
export interface RouteScope {
  Variables: { app: AppContext };
}

/** HTTP routes that run in the Worker: they authenticate, parse, and hand over through a `procedure`. */
export type Routes = Hono<RouteScope>;

type SecretName = keyof Config & (`${string}_TOKEN` | `${string}_SECRET`);

/**
 * Middleware that requires a bearer token, given as the name of a core variable or as a function that reads one of the
 * feature's own. While the variable is unset, every request is rejected.
 *
 * @example
 * routes.use("/weather/*", bearer((config) => weatherVariables.read(config).WEATHER_TOKEN));
 */
export function bearer(token: SecretName | ((config: Config) => string | undefined)): MiddlewareHandler<RouteScope> {
  return async (c, next) => {
    const { config } = c.var.app;
    const secret = typeof token === "function" ? token(config) : config[token];
    const presented = c.req.header("Authorization")?.match(/^Bearer +(.+)$/i)?.[1];
    if (secret && presented && (await timingSafeEqual(secret, presented))) return next();
    return c.json({ error: "Unauthorized" }, 401, { "WWW-Authenticate": "Bearer" });
  };
}

const maxDiscardedBytes = 4 * 1024 * 1024;

/**
 * Answers a body over `maxSize` bytes with `refuse`. One that is not far over is first read and thrown away:
 * a connection that closes mid-upload often reaches the sender as a reset, and not as the refusal.
 */
export function limitBody(maxSize: number, refuse: (c: Context) => Response | Promise<Response>): MiddlewareHandler {
  const measured = bodyLimit({
    maxSize,
    async onError(c) {
      const { body } = c.req.raw;
      const isModest = declaredLength(c.req.raw) <= maxDiscardedBytes;
      if (body && !body.locked && isModest) await body.pipeTo(new WritableStream());
      return refuse(c);
    },
  });
  // Hono's check opens the body's stream first, which is a needless cost on every interaction.
  return (c, next) => (declaredLength(c.req.raw) <= maxSize ? next() : measured(c, next));
}

function declaredLength({ headers }: Request): number {
  return headers.has("Transfer-Encoding") ? Number.NaN : Number(headers.get("Content-Length") ?? Number.NaN);
}
