import type { RouteScope } from "../../framework/requests/routes.ts";
import type { Env } from "../env.ts";

/** Unlike a feature's routes, the host's routes can use the bindings. */
export interface Scope extends RouteScope {
  Bindings: Env;
}
