import type { Context, Hono, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { timingSafeEqual } from "hono/utils/buffer";
import type { Config } from "../../platform/config.ts";
import type { AppContext } from "../context.ts";
import { getContentLength } from "./content-length.ts";

/** The Hono environment of a feature's routes. It makes the app context available as `c.var.app`. */
export interface RouteScope {
  Variables: { app: AppContext };
}

/** A feature's HTTP routes. They run in the Worker, and call a `procedure` to do anything in a server. */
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
 * Middleware that responds with `refuse` if the body is over `maxSize` bytes. A body of up to 4 MiB is read and
 * discarded first, because a client whose upload is cut off often sees a connection reset instead of the response.
 */
export function limitBody(maxSize: number, refuse: (c: Context) => Response | Promise<Response>): MiddlewareHandler {
  const limited = bodyLimit({
    maxSize,
    async onError(c) {
      const { body } = c.req.raw;
      const isDiscardable = getContentLength(c.req.raw) <= maxDiscardedBytes;
      if (body && !body.locked && isDiscardable) await body.pipeTo(new WritableStream());
      return refuse(c);
    },
  });
  // Hono's middleware opens the body stream, which would cost time on every interaction.
  return (c, next) => (getContentLength(c.req.raw) <= maxSize ? next() : limited(c, next));
}
