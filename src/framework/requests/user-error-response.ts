import type { Context } from "hono";
import { UserError } from "../errors/user-error.ts";
import type { RouteScope } from "./routes.ts";

/**
 * An error handler for a feature's routes that turns a `UserError` into a 400 response with `{ error }`. The host
 * handles every other error.
 *
 * @example
 * const routes = new Hono<RouteScope>().put("/operator/notes", saveNotes).onError(respondToUserError);
 */
export function respondToUserError(error: Error, c: Context<RouteScope>): Response {
  if (!(error instanceof UserError)) throw error;
  return c.json({ error: c.var.app.t(error.message, error.values) }, 400);
}
